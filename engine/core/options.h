// Named choices. Algorithms and views declare theirs; the command line and the window are built from that.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

namespace chartwright {

enum class OptionType {
    choice, ///< one of `choices`
    flag,   ///< "on" or "off"; on the command line, --name or --no-name
    whole,  ///< a whole number that is not negative
    number, ///< a decimal number that is not negative
    text,
    list, ///< texts separated by commas; on the command line the option may also be repeated
};

/// Holds while the other option has an effect and one of these values. With no option it always holds.
struct OptionCondition {
    std::string option;
    std::vector<std::string> values;
};

struct OptionSpec {
    std::string name;  ///< on the command line, after the two dashes
    std::string title; ///< in the window
    std::string help;
    OptionType type = OptionType::choice;
    std::string defaultValue; ///< may be empty for "not given"
    std::vector<std::string> choices;
    /// When it has an effect. The other option must come earlier in the list.
    OptionCondition condition;

    /// Throws Error, saying what is allowed.
    void validate(const std::string& value) const;
    bool allows(const std::string& value) const;
};

class Options {
public:
    Options() = default;
    Options(std::initializer_list<std::pair<const std::string, std::string>> values) : values_(values) {}

    void set(const std::string& name, std::string value) { values_[name] = std::move(value); }
    /// Sets everything that `other` has.
    void update(const Options& other);

    /// True if the option has a value that is not empty.
    bool has(const std::string& name) const { return !text(name).empty(); }
    const std::string& text(const std::string& name) const;
    bool flag(const std::string& name) const { return text(name) == "on"; }
    /// 0 if it is not given.
    double number(const std::string& name) const;
    std::size_t whole(const std::string& name) const { return static_cast<std::size_t>(number(name)); }

    /// A value for each spec: the one given, or the default. Throws Error if a value is not allowed, or if
    /// `owner` (as in "the knuth algorithm") has no option of a given name.
    Options resolved(std::span<const OptionSpec> specs, const std::string& owner) const;
    /// Only those values that the specs know and allow.
    Options restrictedTo(std::span<const OptionSpec> specs) const;
    /// The specs that have an effect under these values and the defaults.
    std::vector<OptionSpec> effective(std::span<const OptionSpec> specs) const;

    const std::map<std::string, std::string>& values() const { return values_; }
    bool operator==(const Options&) const = default;

private:
    std::map<std::string, std::string> values_;
};

/// The texts with `separator` between them.
std::string joined(std::span<const std::string> texts, const std::string& separator);

} // namespace chartwright
