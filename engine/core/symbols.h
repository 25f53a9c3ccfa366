// Interned names.
#pragma once

#include "engine/core/ids.h"

#include <boost/unordered/unordered_flat_map.hpp>

#include <string>
#include <string_view>

namespace chartwright {

/// Lets a map with string keys be searched with a view.
struct StringHash {
    using is_transparent = void;
    std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
};

template <class T>
using StringMap = boost::unordered_flat_map<std::string, T, StringHash, std::equal_to<>>;

/// Numbers names from 0, in the order in which they are first seen.
class SymbolTable {
public:
    SymbolId intern(std::string_view name) {
        if (const SymbolId known = find(name); known != none<SymbolId>) {
            return known;
        }
        const SymbolId id = names_.add(std::string(name));
        ids_.emplace(name, id);
        return id;
    }

    /// none<SymbolId> for a name that was never interned.
    SymbolId find(std::string_view name) const { return valueOr(ids_, name, none<SymbolId>); }

    const std::string& name(SymbolId id) const { return names_[id]; }
    std::size_t size() const { return names_.size(); }
    auto ids() const { return names_.ids(); }

private:
    IdVector<SymbolId, std::string> names_;
    StringMap<SymbolId> ids_;
};

} // namespace chartwright
