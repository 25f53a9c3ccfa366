#include "engine/teaching/setting.h"

#include "engine/core/unicode.h"
#include "engine/registry.h"

namespace chartwright {
namespace {

Setting nextSetting(const Algorithm& algorithm, const Options& given, const Grammar& grammar) {
    if (const auto spec = std::ranges::find(algorithm.options, "strategy", &OptionSpec::name);
        spec != algorithm.options.end()) {
        const auto next = std::ranges::find(spec->choices, given.text("strategy")) + 1;
        return {"", {{"strategy", next == spec->choices.end() ? spec->choices.front() : *next}}};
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
            setting.options.set(word.substr(0, sign), word.substr(sign + 1));
        } else if (setting.name.empty()) {
            setting.name = word;
        } else {
            throw Error("'" + word + "' is not an option; write options like strategy=top-down");
        }
    }
    return setting;
}

Setting settingOf(const Parser& parser) {
    Setting setting{parser.algorithmName()};
    const Options& given = parser.givenOptions();
    for (const OptionSpec& spec : given.effective(algorithmNamed(setting.name).options)) {
        if (given.text(spec.name) != spec.defaultValue) {
            setting.options.set(spec.name, given.text(spec.name));
        }
    }
    return setting;
}

std::string titleOf(const Parser& parser, const Parser& other) {
    std::string title = parser.algorithmName();
    const Options& given = parser.givenOptions();
    const bool isSame = other.algorithmName() == title;
    for (const OptionSpec& spec : given.effective(algorithmNamed(title).options)) {
        const std::string& value = given.text(spec.name);
        const bool isShared = value == other.givenOptions().text(spec.name);
        if (!isShared && (isSame || value != spec.defaultValue)) {
            title += ", " + (spec.type == OptionType::choice ? value : spec.name + " " + value);
        }
    }
    return title;
}

Setting rivalOf(const Parser& parser, const Grammar& grammar, const std::string& text) {
    const Algorithm& own = algorithmNamed(parser.algorithmName());
    const Setting asked =
        trimmed(text).empty() ? nextSetting(own, parser.givenOptions(), grammar) : readSetting(text);
    Setting rival = settingOf(parser);
    if (!asked.name.empty()) {
        Options kept;
        for (const char* name : {"on", "score", "start"}) {
            if (rival.options.has(name)) {
                kept.set(name, rival.options.text(name));
            }
        }
        rival = {asked.name, kept.restrictedTo(algorithmNamed(asked.name).options)};
    }
    rival.options.update(asked.options);
    return rival;
}

std::shared_ptr<const Parser> parserFor(const Setting& setting, std::shared_ptr<const Grammar> grammar) {
    const Algorithm& algorithm =
        setting.name.empty() ? stepwiseAlgorithm(*grammar) : algorithmNamed(setting.name);
    return algorithm.prepare(std::move(grammar), setting.options);
}

} // namespace chartwright
