// One candidate of the Chomsky-Schützenberger parser in its three forms, for the brackets view.
#pragma once

#include "engine/parsers/mcfg/cs/cs_run.h"
#include "widgets/figures/figure.h"

namespace chartwright {

/// Of a large candidate, only the clusters near the root are shown, or else the root and those above the
/// clash.
class CandidatePicture {
public:
    struct Style {
        std::size_t mostClusters = 24;
        /// Packed closely, and with a component's rule only in its hint.
        bool isCompact = false;
    };

    /// The clash, if it is given, is marked. The figure and the cow must outlive this.
    CandidatePicture(const Figure& figure, const CsRun& run, const Cow& cow, std::optional<Clash> clash,
                     ItemId selected, Style style);

    /// Brackets of one cluster are underlined alike, and those of the selected item or of the clash are lit.
    Diagram word(double width) const;
    /// The component-wise derivation with its clusters (Ruprecht and Denkinger 2019, Figure 3a).
    Diagram cow() const;
    /// One rule for each cluster (Figure 3c). Those that the grammar lacks are marked.
    Diagram derivation() const;
    bool isFolded() const { return shown_.size() < ruleClusters_; }

private:
    void chooseClusters();
    bool isClashing(std::uint32_t node) const {
        return clash_ && (node == clash_->first || node == clash_->second);
    }
    Look lookOf(std::uint32_t node) const;
    Node nodeOf(std::uint32_t index) const;
    std::string ruleOf(std::uint32_t node) const;

    const Figure* figure_;
    const CsRun* run_;
    const Cow* cow_;
    std::optional<Clash> clash_;
    ItemId selected_;
    Style style_;
    std::vector<Cluster> clusters_;
    std::size_t ruleClusters_ = 0;
    /// By node of the cow.
    std::vector<std::uint32_t> clusterOf_;
    /// The clusters that are drawn, and their tree; and for each cluster its place there, if any.
    std::vector<std::uint32_t> shown_;
    Tree shape_;
    /// The place that hangs from the root, by a dashed line, because its parent is left out.
    std::optional<std::uint32_t> adopted_;
    std::vector<std::optional<std::uint32_t>> places_;
};

} // namespace chartwright
