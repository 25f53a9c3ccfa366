#include "engine/teaching/setting.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/chart/knuth/knuth.h"
#include "engine/parsers/registry.h"

#include <array>

namespace chartwright {
namespace {

Setting nextSetting(const Algorithm& algorithm, const Options& given, const Grammar& grammar) {
    if (const auto spec = std::ranges::find(algorithm.options, knuthStrategyOption.name, &OptionSpec::name);
        spec != algorithm.options.end()) {
        const auto next = std::ranges::find(spec->choices, given.text(*spec)) + 1;
        Setting setting;
        setting.options.setNamed(spec->name, next == spec->choices.end() ? spec->choices.front() : *next);
        return setting;
    }
    const auto all = algorithms();
    const auto own = static_cast<std::size_t>(&algorithm - all.data());
    std::size_t next = (own + 1) % all.size();
    while (!all[next].takes(grammar)) {
        next = (next + 1) % all.size();
    }
    return {all[next].name};
}

} // namespace

std::string Setting::text() const {
    std::string line = name;
    for (const auto& [option, value] : options.values()) {
        line.append(line.empty() ? "" : " ").append(option).append("=").append(value);
    }
    return line;
}

Setting readSetting(std::string_view text) {
    Setting setting;
    for (const std::string& word : splitAtSpaces(text)) {
        if (const std::size_t sign = word.find('='); sign != std::string::npos) {
            setting.options.setNamed(word.substr(0, sign), word.substr(sign + 1));
        } else if (setting.name.empty()) {
            setting.name = word;
        } else {
            throw Error("'" + word + "' is not an option; write options like strategy=top-down");
        }
    }
    return setting;
}

const Algorithm& algorithmOf(const Recording& recording) {
    return algorithmNamed(recording.parser().algorithmName(), recording.run().grammar());
}

Setting settingOf(const Recording& recording) {
    Setting setting{recording.parser().algorithmName()};
    const Options& given = recording.parser().givenOptions();
    for (const OptionSpec& spec : given.effective(algorithmOf(recording).options)) {
        if (given.text(spec) != spec.defaultValue) {
            setting.options.setNamed(spec.name, given.text(spec));
        }
    }
    return setting;
}

std::string titleOf(const Setting& setting, const Setting& other, const Grammar& grammar) {
    const std::vector<OptionSpec>& specs = algorithmNamed(setting.name, grammar).options;
    const Options own = setting.options.restrictedTo(specs).resolved(specs, {});
    const Options others = other.options.restrictedTo(specs).resolved(specs, {});
    std::string title = setting.name;
    for (const OptionSpec& spec : own.effective(specs)) {
        const std::string& value = own.text(spec);
        if (value != others.text(spec) && (other.name == setting.name || value != spec.defaultValue)) {
            title += ", " + (spec.type == OptionType::choice ? value : spec.name + " " + value);
        }
    }
    return title;
}

Setting rivalOf(const Recording& recording, const std::string& text) {
    const Grammar& grammar = recording.run().grammar();
    const Setting asked = trimmed(text).empty() ? nextSetting(algorithmOf(recording),
                                                              recording.parser().givenOptions(), grammar)
                                                : readSetting(text);
    Setting rival = settingOf(recording);
    if (!asked.name.empty()) {
        Options kept;
        for (const OptionSpec* spec :
             std::array<const OptionSpec*, 3>{&sidesOption, &scoreOption, &startOption}) {
            if (rival.options.has(*spec)) {
                kept.setNamed(spec->name, rival.options.text(*spec));
            }
        }
        rival = {asked.name, kept.restrictedTo(algorithmNamed(asked.name, grammar).options)};
    }
    rival.options.update(asked.options);
    return rival;
}

std::shared_ptr<const Parser> parserFor(const Setting& setting, std::shared_ptr<const Grammar> grammar) {
    const Algorithm& algorithm =
        setting.name.empty() ? stepwiseAlgorithm(*grammar) : algorithmNamed(setting.name, *grammar);
    return algorithm.prepare(std::move(grammar), setting.options);
}

} // namespace chartwright
