#include "engine/formats/lattice/lattice_syntax.h"

#include <algorithm>
#include <cmath>

namespace chartwright {

std::optional<double> LatticeField::number() const {
    std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
    std::ranges::replace(plain, ',', '.');
    const auto value = numberIn<double>(plain);
    return value && !std::isnan(*value) ? value : std::nullopt;
}

std::optional<std::uint64_t> LatticeField::whole() const {
    const auto value = numberIn<std::uint64_t>(text);
    return value < (1ULL << 62U) ? value : std::nullopt;
}

double LatticeField::finiteNumber(const std::string& what) const {
    // Sums of many such numbers must stay finite too.
    const auto value = number();
    if (!value || std::abs(*value) > 1e100) {
        fail(what + " must be a finite number, not '" + std::string(text) + "'");
    }
    return *value;
}

std::uint64_t LatticeField::whole(const std::string& what) const {
    const auto value = whole();
    if (!value) {
        fail(what + " must be a whole number, 0 or more, not '" + std::string(text) + "'");
    }
    return *value;
}

LatticeBuilder::LatticeBuilder(const Options& options) {
    if (options.has(skipOption)) {
        skipped_ = splitAt(options[skipOption], ',');
    }
}

void LatticeBuilder::addArc(std::uint64_t from, std::uint64_t to, std::optional<std::string_view> word,
                            double logWeight) {
    const bool reads = word && std::ranges::find(skipped_, *word) == skipped_.end();
    arcs_.push_back({from, to, reads ? std::optional<std::string>(*word) : std::nullopt, logWeight + 0.0});
}

void LatticeBuilder::addFinal(std::uint64_t state, double logWeight) {
    finals_.emplace_back(state, logWeight + 0.0);
}

Lattice LatticeBuilder::build(std::uint64_t start) const {
    std::vector<std::uint64_t> states{start};
    for (const Arc& arc : arcs_) {
        states.push_back(arc.from);
        states.push_back(arc.to);
    }
    for (const auto& [state, logWeight] : finals_) {
        states.push_back(state);
    }
    sortDistinct(states);
    const auto vertexOf = [&](std::uint64_t state) {
        return static_cast<Vertex>(std::ranges::lower_bound(states, state) - states.begin());
    };

    Lattice lattice;
    for (const Arc& arc : arcs_) {
        if (arc.word) {
            lattice.addArc(vertexOf(arc.from), vertexOf(arc.to), *arc.word, arc.logWeight);
        } else {
            lattice.addEmptyArc(vertexOf(arc.from), vertexOf(arc.to), arc.logWeight);
        }
    }
    for (const auto& [state, logWeight] : finals_) {
        lattice.addFinal(vertexOf(state), logWeight);
    }
    const auto names = vectorOf(states, [&](std::uint64_t state) { return std::to_string(state); });
    return lattice.inOrderFrom(vertexOf(start), names);
}

} // namespace chartwright
