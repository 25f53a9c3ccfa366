#include "engine/parsers/irtg/notation/amr_notation.h"

#include "engine/core/options.h"
#include "engine/core/symbols.h"
#include "engine/core/text/scanner.h"

#include <numeric>
#include <set>

namespace chartwright {
namespace {

bool isAmrIdCharacter(char32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isDigit(c) || isOneOf(c, U"_.'+-") ||
           (c >= 0x80 && !isSpace(c));
}

class AmrReader {
public:
    explicit AmrReader(std::string_view text)
        : scanner_(text), graph_{.shape = Value::Shape::graph, .text = std::string(text)} {}

    Value read() {
        readNode();
        while (!open_.empty()) {
            if (take(")")) {
                open_.pop_back();
            } else if (take(":")) {
                readEdge();
            } else {
                fail(scanner_.atEnd() ? "a ')' is missing"
                                      : "an edge such as ':ARG0', or a ')', should come here");
            }
        }
        scanner_.takeWhile(isSpace);
        if (!scanner_.atEnd()) {
            fail("there is more text after the graph, which is written like (w / want :ARG0 (b / boy))");
        }
        nameNodes(graph_);
        return std::move(graph_);
    }

private:
    [[noreturn]] void fail(const std::string& message) const { scanner_.fail(scanner_.position(), message); }

    bool take(std::string_view mark) {
        scanner_.takeWhile(isSpace);
        return scanner_.take(mark);
    }

    std::string takeId() {
        scanner_.takeWhile(isSpace);
        return std::string(scanner_.takeWhile(isAmrIdCharacter));
    }

    /// After the opening quote.
    std::string takeString() {
        std::string text;
        while (!scanner_.take("\"")) {
            if (scanner_.atEnd()) {
                fail("a closing quote is missing");
            }
            text += scanner_.take("\\\"") ? "\"" : scanner_.takeCharacter();
        }
        return text;
    }

    std::uint32_t addNode(std::string label) {
        graph_.nodes.push_back({std::move(label)});
        return static_cast<std::uint32_t>(graph_.nodes.size() - 1);
    }

    std::uint32_t nodeNamed(const std::string& name) {
        if (name.empty()) {
            return addNode({});
        }
        const auto [entry, isNew] = named_.try_emplace(name, static_cast<std::uint32_t>(graph_.nodes.size()));
        if (isNew) {
            graph_.nodes[addNode({})].name = name;
        }
        return entry->second;
    }

    /// After the `<`.
    void readSources(std::uint32_t node) {
        for (bool more = true; more; more = take(",")) {
            const std::string name = takeId();
            if (name.empty()) {
                fail("the name of a source should come here");
            }
            const auto [entry, isNew] = sources_.try_emplace(name, node);
            if (entry->second != node) {
                fail("the source '" + name + "' is on two nodes");
            }
            if (isNew) {
                graph_.nodes[node].sources.push_back(name);
            }
        }
        if (!take(">")) {
            fail("a '>' should come here");
        }
    }

    /// A node in brackets is left open for its edges.
    std::uint32_t readNode() {
        if (take("\"")) {
            return addNode(takeString());
        }
        const bool isBracketed = take("(");
        const std::string id = takeId();
        if (!id.empty() && !isBracketed) {
            const bool isVariable =
                id[0] >= 'a' && id[0] <= 'z' && id.find_first_not_of("0123456789", 1) == std::string::npos;
            return isVariable || named_.contains(id) ? nodeNamed(id) : addNode(id);
        }
        const std::uint32_t node = nodeNamed(id);
        if (take("<")) {
            readSources(node);
        } else if (id.empty()) {
            fail("a node should come here, such as (b / boy)");
        }
        if (isBracketed) {
            open_.push_back(node);
        }
        if (isBracketed && take("/")) {
            const std::string label = take("\"") ? takeString() : takeId();
            std::string& known = graph_.nodes[node].label;
            if (label.empty()) {
                fail("a label should come after the '/'");
            }
            if (!known.empty() && known != label) {
                fail("the node '" + id + "' has the label '" + known + "' already");
            }
            known = label;
        }
        return node;
    }

    /// After the colon.
    void readEdge() {
        std::string label(scanner_.takeWhile([](char32_t c) { return c != '(' && c != '"' && !isSpace(c); }));
        if (label.empty()) {
            fail("the label of an edge should come after the ':'");
        }
        std::uint32_t from = open_.back();
        std::uint32_t to = readNode();
        if (label.size() > 3 && label.ends_with("-of")) {
            label.resize(label.size() - 3);
            std::swap(from, to);
        }
        if (edges_.emplace(from, to, label).second) {
            graph_.edges.push_back({from, to, std::move(label)});
        }
    }

    Scanner scanner_;
    Value graph_;
    std::vector<std::uint32_t> open_;
    StringMap<std::uint32_t> named_;
    StringMap<std::uint32_t> sources_;
    std::set<std::tuple<std::uint32_t, std::uint32_t, std::string>> edges_;
};

std::string writeAmrHead(const Value::Node& node) {
    std::string text = "(" + node.name + (node.sources.empty() ? "" : "<" + joined(node.sources, ",") + ">");
    if (node.label.empty()) {
        return text;
    }
    if (Scanner(node.label).takeWhile(isAmrIdCharacter) == node.label) {
        return text + " / " + node.label;
    }
    text += " / \"";
    for (const char c : node.label) {
        text += c == '"' ? "\\\"" : std::string(1, c);
    }
    return text + '"';
}

/// An edge is written against its direction only if its tail cannot be reached along the edges.
class AmrWriter {
public:
    explicit AmrWriter(const Value& graph)
        : graph_(&graph), places_(graph.nodes.size()), edgeIsWritten_(graph.edges.size()) {
        for (const bool outgoing : {false, true}) {
            for (auto edge = static_cast<std::uint32_t>(graph.edges.size()); edge-- > 0;) {
                places_[outgoing ? graph.edges[edge].from : graph.edges[edge].to].edges.push_back(edge);
                places_[graph.edges[edge].to].hasParent = true;
            }
        }
    }

    std::string write() {
        std::vector<std::uint32_t> starts(places_.size());
        std::iota(starts.begin(), starts.end(), 0);
        std::ranges::stable_sort(starts, {}, [&](std::uint32_t node) {
            return std::pair(std::ranges::count(graph_->nodes[node].sources, "root") == 0,
                             places_[node].hasParent);
        });
        for (const std::uint32_t start : starts) {
            if (!places_[start].isWritten) {
                text_ += text_.empty() ? "" : " ";
                enter(start);
            }
            while (!open_.empty()) {
                writeNextEdge();
            }
        }
        return std::move(text_);
    }

private:
    struct Place {
        std::vector<std::uint32_t> edges; ///< to be written from the back, where the outgoing ones are
        bool hasParent = false;
        bool isDue = false; ///< it can be reached along the edges from a node that is written
        bool isWritten = false;
    };

    void enter(std::uint32_t node) {
        for (std::vector<std::uint32_t> reached{node}; !reached.empty();) {
            Place& place = places_[takeLast(reached)];
            if (!std::exchange(place.isDue, true)) {
                for (const std::uint32_t edge : place.edges) {
                    reached.push_back(graph_->edges[edge].to);
                }
            }
        }
        if (std::exchange(places_[node].isWritten, true)) {
            text_ += graph_->nodes[node].name;
        } else {
            text_ += writeAmrHead(graph_->nodes[node]);
            open_.push_back(node);
        }
    }

    void writeNextEdge() {
        std::vector<std::uint32_t>& edges = places_[open_.back()].edges;
        if (edges.empty()) {
            text_ += ')';
            open_.pop_back();
            return;
        }
        const std::uint32_t index = edges.back();
        const Value::Edge& edge = graph_->edges[index];
        edges.pop_back();
        const bool isForward = edge.from == open_.back();
        if (!edgeIsWritten_[index] && (isForward || !places_[edge.from].isDue)) {
            edgeIsWritten_[index] = true;
            text_ += " :" + edge.label + (isForward ? " " : "-of ");
            enter(isForward ? edge.to : edge.from);
        }
    }

    const Value* graph_;
    std::vector<Place> places_;
    std::vector<bool> edgeIsWritten_;
    std::vector<std::uint32_t> open_;
    std::string text_;
};

} // namespace

Value readAmr(std::string_view text) {
    return AmrReader(composed(text)).read();
}

void nameNodes(Value& graph) {
    std::set<std::string> taken;
    for (const Value::Node& node : graph.nodes) {
        taken.insert(node.name);
    }
    std::map<char, std::size_t> uses;
    for (Value::Node& node : graph.nodes) {
        const char lower = static_cast<char>((node.label.empty() ? 'x' : node.label[0]) | ' ');
        const char letter = lower >= 'a' && lower <= 'z' ? lower : 'x';
        while (node.name.empty()) {
            const std::size_t number = ++uses[letter];
            const std::string name = letter + (number == 1 ? "" : std::to_string(number));
            node.name = taken.contains(name) ? "" : name;
        }
    }
}

std::string writeAmr(const Value& graph) {
    return AmrWriter(graph).write();
}

} // namespace chartwright
