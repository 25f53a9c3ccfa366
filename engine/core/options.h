// Named choices. Algorithms and views declare theirs; the command line and the window are built from that.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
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

// An option is declared once, as a constant of one of the types below. The constant goes into the list of
// whatever offers the option, and is also the key by which its value is read and set.

struct FlagOption : OptionSpec {
    using Value = bool;
    FlagOption(std::string name, std::string title, std::string help, bool isOn = false);
    static bool read(const std::string& text) { return text == "on"; }
    static std::string write(bool value) { return value ? "on" : "off"; }
};

/// Without a default it reads as 0 while it is not given.
template <class Number>
struct NumericOption : OptionSpec {
    using Value = Number;
    NumericOption(std::string name, std::string title, std::string help, std::optional<Number> usual = {});
    static Number read(const std::string& text);
    static std::string write(Number value);
};
using WholeOption = NumericOption<std::size_t>;
using NumberOption = NumericOption<double>;

struct TextOption : OptionSpec {
    using Value = std::string;
    TextOption(std::string name, std::string title, std::string help, std::string usual = {},
               OptionType type = OptionType::text)
        : OptionSpec{std::move(name), std::move(title), std::move(help), type, std::move(usual)} {}
    static std::string read(const std::string& text) { return text; }
    static std::string write(const std::string& value) { return value; }
};

struct ListOption : TextOption {
    ListOption(std::string name, std::string title, std::string help)
        : TextOption(std::move(name), std::move(title), std::move(help), {}, OptionType::list) {}
};

/// Each of its choices stands for a T. The first is the default, unless another is named.
template <class T>
class ChoiceOption : public OptionSpec {
public:
    using Value = T;
    ChoiceOption(std::string name, std::string title, std::string help,
                 const std::vector<std::pair<std::string, T>>& named, std::optional<T> usual = {})
        : OptionSpec{std::move(name), std::move(title), std::move(help)} {
        for (const auto& [choice, value] : named) {
            choices.push_back(choice);
            values_.push_back(value);
        }
        defaultValue = usual ? write(*usual) : choices.front();
    }

    /// The choice of another option with the same name reads as the first.
    T read(const std::string& text) const { return values_[placeIn(choices, text)]; }
    std::string write(const T& value) const { return choices[placeIn(values_, value)]; }

private:
    template <class Element>
    static std::size_t placeIn(const std::vector<Element>& all, const Element& one) {
        return static_cast<std::size_t>(std::find(all.begin(), all.end(), one) - all.begin()) % all.size();
    }

    std::vector<T> values_;
};

/// The option as one list offers it, with a default of its own.
template <class Key>
OptionSpec withDefault(const Key& key, const typename Key::Value& value) {
    OptionSpec spec = key;
    spec.defaultValue = key.write(value);
    return spec;
}

/// The option, in effect only while `other` has one of these values.
template <class Key>
OptionSpec onlyIf(OptionSpec spec, const Key& other, std::initializer_list<typename Key::Value> values) {
    spec.condition.option = other.name;
    for (const auto& value : values) {
        spec.condition.values.push_back(other.write(value));
    }
    return spec;
}

class Options {
public:
    Options() = default;
    /// As users write them. resolved() rejects a wrong name or value.
    Options(std::initializer_list<std::pair<const std::string, std::string>> values) : values_(values) {}

    /// The value, or the key's default if there is none.
    template <class Key>
    Key::Value operator[](const Key& key) const {
        const auto found = values_.find(key.name);
        return key.read(found == values_.end() ? key.defaultValue : found->second);
    }
    template <std::derived_from<OptionSpec> Key>
    Options& set(const Key& key, const Key::Value& value) {
        setNamed(key.name, key.write(value));
        return *this;
    }
    /// True if the option has a value that is not empty.
    bool has(const OptionSpec& spec) const { return !text(spec).empty(); }
    /// As users write it; empty if there is no value.
    const std::string& text(const OptionSpec& spec) const;
    /// For a name that comes from a user, a file or a list of specs.
    void setNamed(const std::string& name, std::string value) { values_[name] = std::move(value); }

    /// Sets everything that `other` has.
    void update(const Options& other);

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
