#include "engine/grammar/marks.h"

#include "engine/grammar/mcfg.h"

#include <algorithm>
#include <set>

namespace chartwright {
namespace {

bool isAsciiLetterOrDigit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

/// The 2 of `VP_2`; empty if the name does not end so.
std::string_view finalNumberOf(std::string_view name) {
    const std::size_t last = name.find_last_not_of("0123456789");
    return last != std::string_view::npos && last > 0 && name[last] == '_' ? name.substr(last + 1) : "";
}

std::string_view withoutFinalNumber(std::string_view name) {
    const std::size_t digits = finalNumberOf(name).size();
    return name.substr(0, name.size() - (digits == 0 ? 0 : digits + 1));
}

bool marksFanOut(const Mcfg& grammar) {
    return grammar.isDiscontinuous() && std::ranges::all_of(grammar.categories().ids(), [&](SymbolId each) {
               const std::size_t fanOut = grammar.fanOut(each);
               return fanOut == 0 || finalNumberOf(grammar.categories().name(each)) ==
                                         (fanOut == 1 ? "" : std::to_string(fanOut));
           });
}

/// The `NP` of `NP_3` or of `NP->_DT`.
std::string_view firstWordOf(std::string_view name) {
    return {name.begin(), std::ranges::find_if(name, [](char c) {
                return !isAsciiLetterOrDigit(c) && static_cast<unsigned char>(c) < 0x80;
            })};
}

} // namespace

Marks::Marks(const Grammar& grammar) {
    if (grammar.formalism() == Formalism::unification) {
        return;
    }
    const auto* mcfg = dynamic_cast<const Mcfg*>(&grammar);
    const std::vector<std::string> names =
        mcfg == nullptr ? grammar.categoryNames() : vectorOf(mcfg->categories().ids(), [&](SymbolId each) {
            return mcfg->categories().name(each);
        });
    const bool hasFanOuts = mcfg != nullptr && marksFanOut(*mcfg);
    std::set<std::string_view> firstWords;
    for (const std::string& name : names) {
        add(name, hasFanOuts);
        firstWords.insert(firstWordOf(name));
    }
    for (const std::string& name : names) {
        const std::string_view stem =
            name.starts_with('@') ? firstWordOf(std::string_view(name).substr(1)) : "";
        if (!stem.empty() && firstWords.contains(stem)) {
            marked_[name] = {std::string(stem), true};
        }
        longest_ = std::max(longest_, name.size());
    }
}

// Marks may hold names with marks, as in `S|<VP_2,NP^<S>>`. Only the outermost say what this category is.
void Marks::add(const std::string& category, bool hasFanOuts) {
    const std::string_view name = hasFanOuts ? withoutFinalNumber(category) : category;
    std::size_t stem = name.size();
    bool isHelper = false;
    int depth = 0;
    for (std::size_t at = 2; name.ends_with('>') && at < name.size(); ++at) {
        if (name[at] == '<' && depth == 0 &&
            std::string_view("|/^").find(name[at - 1]) != std::string_view::npos) {
            stem = std::min(stem, at - 1);
            isHelper = isHelper || name[at - 1] != '^';
        }
        depth = std::max(0, depth + (name[at] == '<' ? 1 : 0) - (name[at] == '>' ? 1 : 0));
    }
    if (stem < category.size()) {
        const std::string_view plain = name.substr(0, stem);
        marked_[category] = {std::string(hasFanOuts ? withoutFinalNumber(plain) : plain), isHelper};
    }
}

bool Marks::isHelper(std::string_view category) const {
    const auto found = marked_.find(category);
    return found != marked_.end() && found->second.isHelper;
}

std::string Marks::plainNameOf(std::string_view category) const {
    const auto found = marked_.find(category);
    return found == marked_.end() ? std::string(category) : found->second.name;
}

// Names may hold commas and brackets, so at each place the longest one wins.
std::string Marks::hiddenIn(std::string_view text) const {
    const auto isInName = [&](std::size_t at) {
        return at < text.size() && (isAsciiLetterOrDigit(text[at]) || text[at] == '_');
    };
    std::string hidden;
    for (std::size_t at = 0; at < text.size();) {
        auto found = marked_.end();
        if (at == 0 || !isInName(at - 1)) {
            for (std::size_t end = std::min({text.find(' ', at), text.size(), at + longest_});
                 end > at && found == marked_.end(); --end) {
                found = isInName(end) ? found : marked_.find(text.substr(at, end - at));
            }
        }
        if (found == marked_.end()) {
            hidden += text[at++];
        } else {
            hidden += found->second.name + (found->second.isHelper ? "′" : "");
            at += found->first.size();
        }
    }
    return hidden;
}

} // namespace chartwright
