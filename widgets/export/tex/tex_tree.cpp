// A tree in the bracket notation of the packages forest and tikz-qtree, which lay it out themselves.
#include "widgets/export/tex/tex_context.h"

namespace chartwright {
namespace {

class TexTree {
public:
    explicit TexTree(TexContext& context)
        : context_(context), nodes_(context.sheet().diagram().nodes), children_(nodes_.size()),
          depths_(nodes_.size()),
          usesForest_(context.sheet().options[treePackageOption] == TreePackage::forest) {
        for (const Link& link : context.sheet().diagram().links) {
            children_[link.from].push_back(link.to);
            depths_[link.to] = depths_[link.from] + (nodes_[link.from].shape == Shape::triangle ? 0 : 1);
        }
        // The words are on one line if a shallow leaf stands as low as the deepest.
        deepest_ = std::ranges::max(depths_);
        const double bottom =
            nodes_[static_cast<std::size_t>(std::ranges::find(depths_, deepest_) - depths_.begin())]
                .box.bottom();
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            hasBaseline_ = hasBaseline_ || (depths_[node] < deepest_ && nodes_[node].box.bottom() >= bottom);
        }
    }

    std::string write() && {
        context_.require(usesForest_ ? "forest" : "tikz-qtree");
        if (usesForest_) {
            return "\\begin{forest} for tree={parent anchor=south, child anchor=north, s sep=0.5em, l "
                   "sep=0.9em, l=0pt,\n"
                   "    inner sep=0.2em, text height=0.75em, text depth=0.25em}" +
                   brackets() + "\n\\end{forest}";
        }
        const std::string frontier =
            ",\n    frontier/.style={distance from root=" + decimal(2.5 * static_cast<double>(deepest_)) +
            "em}";
        return "\\begin{tikzpicture}[level distance=2.5em, sibling distance=0.3em" +
               (hasBaseline_ ? frontier : "") + "]\n\\Tree" + brackets() + "\n\\end{tikzpicture}";
    }

private:
    std::string opening(std::size_t index, bool underRoof) {
        const Node& node = nodes_[index];
        const bool isLeaf = children_[index].empty();
        const bool isPlain =
            node.shape == Shape::text && (node.look == Look{Tone::finished} || node.look == Look());
        std::string label = context_.labelOf(node);
        label = "{" + (node.lines.size() > 1 ? "\\shortstack{" + label + "}" : label) + "}";
        if (usesForest_) {
            // A roof as the package's linguistics library draws it, which need not be loaded then.
            const std::string roof =
                ", edge path'={(!u.parent anchor) -- (.north west) -- (.north east) -- cycle}";
            return "[" + label + (isPlain ? "" : ", " + context_.styleOf(node)) + (underRoof ? roof : "") +
                   (isLeaf && hasBaseline_ ? ", tier=words" : "");
        }
        label = isPlain ? label : "\\node[" + context_.styleOf(node) + "]" + label + ";";
        label = isLeaf && index != 0 ? label : "[." + label;
        return (underRoof ? "\\edge[roof]; " : "") + label;
    }

    /// A node with nothing but a leaf under it stays on one line.
    std::string brackets() {
        struct Task {
            std::size_t node;
            bool closes;
            bool underRoof;
        };
        std::string tex;
        for (std::vector<Task> tasks{{0, false, false}}; !tasks.empty();) {
            const Task task = takeLast(tasks);
            const auto& children = children_[task.node];
            if (task.closes) {
                const bool needsNone = !usesForest_ && children.empty() && task.node != 0;
                tex += usesForest_ ? "]" : "";
                tex += usesForest_ || needsNone ? "" : " ]";
                continue;
            }
            const bool isRoof = nodes_[task.node].shape == Shape::triangle;
            if (!isRoof) {
                tex += children.empty() && task.node != 0
                           ? " "
                           : "\n" + std::string(2 * std::min<std::size_t>(depths_[task.node], 30) + 2, ' ');
                tex += opening(task.node, task.underRoof);
                tasks.push_back({task.node, true, false});
            }
            for (const std::size_t child : children | std::views::reverse) {
                tasks.push_back({child, false, isRoof});
            }
        }
        return tex;
    }

    TexContext& context_;
    const std::vector<Node>& nodes_;
    std::vector<std::vector<std::size_t>> children_;
    std::vector<std::size_t> depths_;
    std::size_t deepest_ = 0;
    bool usesForest_;
    bool hasBaseline_ = false;
};

} // namespace

double widthOfTexTree(const Diagram& tree) {
    // Packed by its contours, it is no wider than with each subtree in a box of its own.
    std::vector<double> below(tree.nodes.size());
    const auto widthOf = [&](std::size_t node) {
        return std::max(below[node], tree.nodes[node].box.width() + 0.6 * Typesetter::size);
    };
    std::vector<Link> links = tree.links;
    std::ranges::sort(links, std::greater(), &Link::from);
    for (const Link& link : links) {
        below[link.from] += widthOf(link.to);
    }
    return widthOf(0);
}

std::string texTree(TexContext& context) {
    return TexTree(context).write();
}

} // namespace chartwright
