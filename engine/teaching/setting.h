// An algorithm with its options, as one line of text: "earley lookahead=on".
#pragma once

#include "engine/deduction/results/recording.h"

namespace chartwright {

/// A name, and values for some options. The name may be missing.
struct Setting {
    std::string name;
    Options options;

    std::string text() const;
    bool operator==(const Setting&) const = default;
};

/// Throws Error for a second name.
Setting readSetting(std::string_view text);

const Algorithm& algorithmOf(const Recording& recording);
/// With only those options that have an effect and are not at their defaults.
Setting settingOf(const Recording& recording);
/// For people: "knuth, bottom-up". It names the options in which it differs from the other.
std::string titleOf(const Setting& setting, const Setting& other, const Grammar& grammar);

/// What to hold a run against. A text without an algorithm changes only the options that it names; another
/// algorithm keeps those that say what is parsed. An empty text means the next strategy or algorithm. Throws
/// Error.
Setting rivalOf(const Recording& recording, const std::string& text);

std::shared_ptr<const Parser> parserFor(const Setting& setting, std::shared_ptr<const Grammar> grammar);

} // namespace chartwright
