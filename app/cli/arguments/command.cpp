#include "app/cli/arguments/command.h"

#include "engine/core/errors.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace chartwright {

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw Error("cannot write the output: " + std::generic_category().message(errno));
    }
}

void addToPool(std::vector<OptionSpec>& pool, const std::vector<OptionSpec>& specs) {
    for (const OptionSpec& spec : specs) {
        const auto known = std::ranges::find(pool, spec.name, &OptionSpec::name);
        if (known == pool.end()) {
            pool.push_back(spec);
            continue;
        }
        for (const std::string& choice : spec.choices) {
            if (!known->allows(choice)) {
                known->choices.push_back(choice);
            }
        }
        if (known->defaultValue != spec.defaultValue) {
            known->defaultValue.clear();
        }
    }
}

std::vector<OptionSpec> allOptionsOf(const Command& command) {
    std::vector<OptionSpec> specs = command.options;
    for (const OptionGroup& group : command.groups) {
        specs.insert(specs.end(), group.options.begin(), group.options.end());
    }
    return specs;
}

} // namespace chartwright
