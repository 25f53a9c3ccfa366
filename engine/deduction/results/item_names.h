// Items by the names that users type.
#pragma once

#include "engine/deduction/run.h"

#include <set>

namespace chartwright {

/// Splits at white space and at commas, but not inside square brackets.
std::vector<std::string> splitItemList(const std::string& list);

enum class Unmatched { complain, ignore };

/// The items that a list such as "NP[0,2] VP [2,5]" names: by label and span, by label, or by span. A label
/// may lack its marks. To complain of an entry that names nothing is to throw Error.
std::set<ItemId> itemsNamed(const Run& run, const std::string& list,
                            Unmatched ifUnmatched = Unmatched::complain);

/// How such a list names the item; empty if none can.
std::string listEntryFor(const Run& run, ItemId item);

/// The item with exactly this name, or else the first that itemsNamed finds; none for an empty name.
ItemId findItem(const Run& run, const std::string& name, Unmatched ifUnmatched = Unmatched::complain);

} // namespace chartwright
