#include "app/session/export/tidying.h"

#include "engine/core/text/unicode.h"
#include "widgets/diagram/reshaping.h"
#include "widgets/figures/labels.h"

namespace chartwright {
namespace {

PartNames namesOf(const Diagram& diagram, const Run& run) {
    PartNames names;
    for (const Node& node : diagram.nodes) {
        std::string text;
        for (const Piece& piece : node.lines.empty() ? std::vector<Piece>() : node.lines[0].pieces()) {
            text += piece.face == Face::note && !text.empty() ? "" : Phrase(piece.text, piece.face).text();
        }
        const bool isItem = !node.lines.empty() && indexOf(node.item) < run.graph().itemCount();
        names.nodes.push_back(isItem ? run.nameOf(node.item).text() : text);
    }
    // A dot or a triangle goes by its neighbours.
    std::map<std::size_t, std::set<std::string>> neighbours;
    for (const Link& link : diagram.links) {
        if (link.from != noNode && link.to != noNode) {
            neighbours[link.from].insert(names.nodes[link.to]);
            neighbours[link.to].insert(names.nodes[link.from]);
        }
    }
    std::map<std::string, std::size_t> times;
    const auto distinct = [&](const std::string& name) {
        return ++times[name] == 1 ? name : name + " #" + std::to_string(times[name]);
    };
    for (std::size_t node = 0; node < diagram.nodes.size(); ++node) {
        std::string& name = names.nodes[node];
        const std::string beside = joined(neighbours[node], " ", std::identity());
        name =
            distinct(name.empty() ? "(" + (beside.empty() ? diagram.nodes[node].name : beside) + ")" : name);
    }
    const auto nameOrNone = [&](std::size_t node) { return node == noNode ? "" : names.nodes[node]; };
    for (const Link& link : diagram.links) {
        names.links.push_back(
            distinct(nameOrNone(link.from) + " –" + nameOrNone(link.label) + "– " + nameOrNone(link.to)));
    }
    return names;
}

void relabel(Node& node, const std::string& text, Typesetter& type) {
    // The layout has done it for most items, and may have put a score or the rest of a chain after it.
    if (node.item != none<ItemId> && !node.lines.empty() && !node.lines[0].empty()) {
        const std::string& first = node.lines[0].pieces()[0].text;
        if (first == text || first.starts_with(text + " ") || first.starts_with(text + "+")) {
            return;
        }
    }
    const bool isWord =
        !node.lines.empty() && !node.lines[0].empty() && node.lines[0].pieces()[0].face == Face::word;
    node.lines = {Phrase(text, isWord ? Face::word : Face::plain)};
    node.shape = node.shape == Shape::dot ? Shape::text : node.shape;
    node.box = centredAt(node.box.center(), node.box.size().expandedTo(flatBoxFor(type, node.lines[0])));
}

/// True if that end of the link makes no sense without the other: a dot, a triangle or a tag.
bool goesAlong(const Diagram& diagram, const Link& link, std::size_t end) {
    const Shape shape = diagram.nodes[end].shape;
    return shape == Shape::dot || (end == link.to && (link.hidden || shape == Shape::triangle));
}

/// In a tree its children go to its parent. Elsewhere its lines go with it, and so do the dots that they
/// meet.
void removeNodes(Diagram& diagram, PartNames& names, std::set<std::size_t> gone) {
    std::vector<Link>& links = diagram.links;
    for (const std::size_t node : std::set(gone)) {
        const auto above = std::ranges::find(links, node, &Link::to);
        const std::size_t parent =
            diagram.structure == Structure::tree && above != links.end() ? above->from : noNode;
        for (Link& link : links) {
            if (link.from == node && parent != noNode && !link.hidden && !above->hidden) {
                link.from = parent;
                link.curve = straight(above->curve.front(), link.curve.back());
            } else if (link.from == node || link.to == node) {
                const std::size_t other = link.from == node ? link.to : link.from;
                if (other != noNode && goesAlong(diagram, link, other)) {
                    gone.insert(other);
                }
            }
        }
    }
    for (const Link& link : links) {
        if (link.label != noNode && (gone.contains(link.from) || gone.contains(link.to))) {
            gone.insert(link.label);
        }
    }
    std::map<std::size_t, std::size_t> places{{noNode, noNode}};
    std::vector<Node> nodes;
    PartNames kept;
    for (std::size_t node = 0; node < diagram.nodes.size(); ++node) {
        if (!gone.contains(node)) {
            places[node] = nodes.size();
            nodes.push_back(std::move(diagram.nodes[node]));
            kept.nodes.push_back(std::move(names.nodes[node]));
        }
    }
    std::size_t index = 0;
    for (Link& link : std::exchange(links, {})) {
        const std::string& name = names.links[index++];
        if (places.contains(link.from) && places.contains(link.to) && places.contains(link.label)) {
            links.push_back({link.curve, link.look, link.arrow, places[link.from], places[link.to],
                             places[link.label], link.hidden});
            kept.links.push_back(name);
        }
    }
    diagram.nodes = std::move(nodes);
    names = std::move(kept);
}

std::size_t placeOf(const std::vector<std::string>& names, const std::string& name) {
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? noNode : static_cast<std::size_t>(found - names.begin());
}

} // namespace

Edit accentOfParse(const Recording& recording, const Derivation& parse, std::string title) {
    const Run& run = recording.run();
    std::set<std::string> branches;
    // With the helpers of binarisation, and without them.
    for (const Tree& tree : {run.treeOf(parse), Labels(recording, false).treeOf(parse)}) {
        for (const Tree::Node& node : tree.nodes) {
            for (const std::uint32_t child : node.children) {
                if (node.item != none<ItemId> && tree.nodes[child].item != none<ItemId>) {
                    branches.insert(run.nameOf(node.item).text() + "\t" +
                                    run.nameOf(tree.nodes[child].item).text());
                }
            }
        }
    }
    return {Edit::parse, std::move(title), joined(branches, "\n", std::identity())};
}

std::string describe(const Edit& edit) {
    constexpr std::array verbs{"collapse ", "hide ", "accent ",  "rename ",
                               "move ",     "bend ", "note on ", "accent "};
    const bool hasText = edit.kind == Edit::rename || edit.kind == Edit::note;
    return verbs.at(edit.kind) + edit.target + (hasText ? ": “" + edit.text + "”" : "");
}

Tidying::Tidying(const Recording& recording, std::vector<Edit> edits)
    : recording_(recording), edits_(std::move(edits)), isUsed_(edits_.size()) {}

void Tidying::prepare(Subject& subject, bool canCollapse) {
    const Run& run = recording_.run();
    room_ = subject.room;
    std::multimap<std::string, std::size_t> wanted;
    for (std::size_t edit = 0; edit < edits_.size(); ++edit) {
        if (edits_[edit].kind == Edit::rename || (edits_[edit].kind == Edit::collapse && canCollapse)) {
            wanted.emplace(edits_[edit].target, edit);
        }
    }
    for (const ItemId item : idRange<ItemId>(0, wanted.empty() ? 0 : run.graph().itemCount())) {
        subject.budget.tick();
        for (auto [entry, last] = wanted.equal_range(run.nameOf(item).text()); entry != last; ++entry) {
            if (const Edit& edit = edits_[entry->second]; edit.kind == Edit::rename) {
                subject.renamed[item] = edit.text;
            } else if (const std::string name = listEntryFor(run, item); !name.empty()) {
                subject.options.set(collapseOption, subject.options[collapseOption] + " " + name);
                isUsed_[entry->second] = true;
            }
        }
    }
}

void Tidying::accentParse(Diagram& diagram, std::size_t edit) {
    const Run& run = recording_.run();
    const auto lines = splitAt(edits_[edit].text, '\n');
    const std::set branches(lines.begin(), lines.end());
    std::set<std::string> members;
    for (const std::string& branch : branches) {
        std::ranges::copy(splitAt(branch, '\t'), std::inserter(members, members.end()));
    }
    std::set<std::string> missing = members;
    for (const ItemId item : run.graph().items()) {
        missing.erase(recording_.forest().isUseful(item) ? run.nameOf(item).text() : "");
    }
    if (!missing.empty()) {
        return;
    }
    const auto names = vectorOf(diagram.nodes, [&](const Node& node) {
        return indexOf(node.item) < run.graph().itemCount() && node.shape != Shape::dot
                   ? run.nameOf(node.item).text()
                   : "";
    });
    std::map<std::size_t, std::vector<std::string>> aroundDots;
    for (const Link& link : diagram.links) {
        for (const auto& [end, other] : {std::pair{link.from, link.to}, {link.to, link.from}}) {
            if (end != noNode && other != noNode && diagram.nodes[end].shape == Shape::dot) {
                aroundDots[end].push_back(names[other]);
            }
        }
    }
    // One of a dot's neighbours must be the parent of all the others.
    const auto isInParse = [&](std::size_t node) {
        const auto around = valueOr(aroundDots, node, {});
        return node != noNode &&
               (members.contains(names[node]) || std::ranges::any_of(around, [&](const std::string& parent) {
                    return around.size() > 1 && std::ranges::all_of(around, [&](const std::string& child) {
                               return &child == &parent || branches.contains(parent + "\t" + child);
                           });
                }));
    };
    // Bold over faded, as the best parse is drawn.
    const auto set = [&](Look& look, bool isIn) {
        look.best = isIn;
        look.faded = !isIn;
        look.rival = 0;
        isUsed_[edit] = isUsed_[edit] || isIn;
    };
    for (std::size_t node = 0; node < diagram.nodes.size(); ++node) {
        if (!names[node].empty() || aroundDots.contains(node)) {
            Node& own = diagram.nodes[node];
            set(own.look, isInParse(node));
            own.look.best = own.look.best && (names[node].empty() || run.kindOf(own.item) != ItemKind::word);
        }
    }
    const auto isJudged = [&](std::size_t node) {
        return node != noNode && (!names[node].empty() || aroundDots.contains(node));
    };
    for (Link& link : diagram.links) {
        if (link.hidden) {
            diagram.nodes[link.to].look.faded = diagram.nodes[link.from].look.faded;
        } else if (isJudged(link.label)) {
            set(link.look, isInParse(link.label));
        } else if (isJudged(link.from) && isJudged(link.to)) {
            set(link.look, isInParse(link.from) && isInParse(link.to));
        }
    }
}

PartNames Tidying::apply(Diagram& diagram, Typesetter& type) {
    findEnds(diagram);
    PartNames names = namesOf(diagram, recording_.run());
    const auto forEach = [&](Edit::Kind kind, const std::vector<std::string>& among, auto change) {
        for (std::size_t edit = 0; edit < edits_.size(); ++edit) {
            const std::size_t part = edits_[edit].kind == kind ? placeOf(among, edits_[edit].target) : noNode;
            if (part != noNode) {
                isUsed_[edit] = true;
                change(part, edits_[edit]);
            }
        }
    };
    // TeX lays out trees and tables itself, and would undo these.
    const auto pin = [&] {
        diagram.structure = diagram.structure == Structure::tree ? Structure::graph : diagram.structure;
        diagram.structure = diagram.structure == Structure::table ? Structure::drawing : diagram.structure;
    };
    const auto move = [&](std::size_t node, const Edit& edit) {
        moveNode(diagram, node, {edit.right, edit.down});
        pin();
    };
    for (std::size_t edit = 0; edit < edits_.size(); ++edit) {
        if (edits_[edit].kind == Edit::parse) {
            accentParse(diagram, edit);
        }
    }
    forEach(Edit::accent, names.nodes,
            [&](std::size_t node, const Edit&) { diagram.nodes[node].look.accent = Accent::current; });
    forEach(Edit::accent, names.links,
            [&](std::size_t link, const Edit&) { diagram.links[link].look.accent = Accent::current; });
    forEach(Edit::rename, names.nodes,
            [&](std::size_t node, const Edit& edit) { relabel(diagram.nodes[node], edit.text, type); });
    std::set<std::size_t> hidden;
    forEach(Edit::hide, names.nodes, [&](std::size_t node, const Edit&) { hidden.insert(node); });
    removeNodes(diagram, names, hidden);
    if (!hidden.empty() && diagram.links.size() + 1 != diagram.nodes.size()) {
        pin();
    }
    forEach(Edit::move, names.nodes, move);
    forEach(Edit::bend, names.links, [&](std::size_t link, const Edit& edit) {
        bendLink(diagram, link, {edit.right, edit.down});
        pin();
    });
    forEach(Edit::note, std::vector(names.nodes), [&](std::size_t node, const Edit& edit) {
        const std::size_t note = diagram.add(noteBeside(diagram, node, edit.text, type, room_));
        names.nodes.push_back(noteNamePrefix + edit.target);
        forEach(Edit::move, {names.nodes.back()}, [&](std::size_t, const Edit& moved) { move(note, moved); });
        addPointer(diagram, note, node);
        names.links.emplace_back();
        pin();
    });
    return names;
}

std::vector<Edit> Tidying::unused() const {
    std::vector<Edit> edits;
    for (std::size_t edit = 0; edit < edits_.size(); ++edit) {
        if (!isUsed_[edit]) {
            edits.push_back(edits_[edit]);
        }
    }
    return edits;
}

} // namespace chartwright
