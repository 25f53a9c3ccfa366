#include "engine/deduction/results/item_names.h"

#include "engine/core/options.h"
#include "engine/core/text/unicode.h"
#include "engine/grammar/marks.h"

namespace chartwright {

std::vector<std::string> splitItemList(const std::string& list) {
    std::vector<std::string> entries(1);
    int depth = 0;
    for (const char character : list) {
        depth = std::max(0, depth + (character == '[' ? 1 : 0) - (character == ']' ? 1 : 0));
        const bool inBrackets = depth > 0;
        if (character != ' ' && (inBrackets || character != ',')) {
            entries.back() += character;
        } else if (!inBrackets) {
            entries.emplace_back();
        }
    }
    std::erase(entries, "");
    return entries;
}

std::set<ItemId> itemsNamed(const Run& run, const std::string& list, Unmatched ifUnmatched) {
    const auto entries = splitItemList(list);
    std::set<ItemId> items;
    if (entries.empty()) {
        return items;
    }
    std::set<std::string> unmatched(entries.begin(), entries.end());
    const Marks marks(run.grammar());
    for (const ItemId item : run.graph().items()) {
        const ItemKind kind = run.kindOf(item);
        if (kind == ItemKind::partial) {
            continue;
        }
        const std::string label = joined(splitAtSpaces(run.labelOf(item).bareText()), "");
        const std::string category = run.categoryOf(item);
        const std::string shown = marks.isHelper(category) ? category : marks.plainNameOf(category);
        const Phrase name = run.nameOf(item);
        const bool hasIndex = !name.empty() && name.pieces().back().face == Face::index;
        const std::string index =
            hasIndex ? "[" + joined(splitAtSpaces(name.pieces().back().text), "") + "]" : "";
        for (const std::string& entry : entries) {
            if (entry == label || entry == label + index || entry == category || entry == category + index ||
                entry == shown || entry == shown + index ||
                (entry == index && kind == ItemKind::constituent)) {
                items.insert(item);
                unmatched.erase(entry);
            }
        }
    }
    if (!unmatched.empty() && ifUnmatched == Unmatched::complain) {
        throw Error("there is no item " + *unmatched.begin() + "; name items like NP, NP[0,2] or [0,2]");
    }
    return items;
}

std::string listEntryFor(const Run& run, ItemId item) {
    const Phrase name = run.nameOf(item);
    const bool hasIndex = !name.empty() && name.pieces().back().face == Face::index;
    const std::string index = hasIndex ? "[" + name.pieces().back().text + "]" : "";
    for (const std::string& label : {run.labelOf(item).bareText(), run.categoryOf(item)}) {
        const std::string entry = joined(splitAtSpaces(label + index), "");
        if (run.kindOf(item) != ItemKind::partial && splitItemList(entry) == std::vector{entry}) {
            return entry;
        }
    }
    return {};
}

ItemId findItem(const Run& run, const std::string& name, Unmatched ifUnmatched) {
    for (const ItemId item : idRange<ItemId>(0, name.empty() ? 0 : run.graph().itemCount())) {
        if (run.nameOf(item).text() == name) {
            return item;
        }
    }
    const auto items = itemsNamed(run, name, ifUnmatched);
    return items.empty() ? none<ItemId> : *items.begin();
}

} // namespace chartwright
