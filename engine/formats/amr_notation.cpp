#include "engine/formats/amr_notation.h"

#include "engine/core/options.h"
#include "engine/core/symbols.h"
#include "engine/formats/scanner.h"

#include <numeric>
#include <set>

namespace chartwright {
namespace {

bool isAmrIdCharacter(char32_t c) {
    constexpr std::u32string_view marks = U"_.'+-";
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           marks.find(c) != std::u32string_view::npos || (c >= 0x80 && !isSpace(c));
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
            const Scanner before = scanner_;
            const bool isQuote = scanner_.take("\\\"");
            if (!isQuote) {
                scanner_.next();
            }
            text += isQuote ? "\"" : scanner_.since(before);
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

} // namespace

Value readAmr(std::string_view text) {
    return AmrReader(text).read();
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
    const auto count = static_cast<std::uint32_t>(graph.nodes.size());
    std::vector<std::vector<std::uint32_t>> edgesAt(
        count); // to be written from the back: outgoing ones first
    std::vector<std::uint32_t> incoming(count);
    for (const bool outgoing : {false, true}) {
        for (auto edge = static_cast<std::uint32_t>(graph.edges.size()); edge-- > 0;) {
            edgesAt[outgoing ? graph.edges[edge].from : graph.edges[edge].to].push_back(edge);
            incoming[graph.edges[edge].to] = 1;
        }
    }
    std::vector<std::uint32_t> starts(count);
    std::iota(starts.begin(), starts.end(), 0);
    std::ranges::stable_sort(starts, {}, [&](std::uint32_t node) {
        return std::pair(std::ranges::count(graph.nodes[node].sources, "root") == 0, incoming[node]);
    });

    // An edge is written against its direction only if its tail cannot be reached along the edges.
    std::vector<bool> isDue(count);
    std::vector<bool> isWritten(count);
    std::vector<bool> edgeIsWritten(graph.edges.size());
    std::vector<std::uint32_t> open;
    std::string text;
    const auto enter = [&](std::uint32_t node) {
        for (std::vector<std::uint32_t> reached(isDue[node] ? 0 : 1, node); !reached.empty();) {
            const std::uint32_t from = reached.back();
            reached.pop_back();
            isDue[from] = true;
            for (const std::uint32_t edge : edgesAt[from]) {
                if (const std::uint32_t to = graph.edges[edge].to; !isDue[to]) {
                    isDue[to] = true;
                    reached.push_back(to);
                }
            }
        }
        text += isWritten[node] ? graph.nodes[node].name : writeAmrHead(graph.nodes[node]);
        if (!isWritten[node]) {
            isWritten[node] = true;
            open.push_back(node);
        }
    };
    for (const std::uint32_t start : starts) {
        if (!isWritten[start]) {
            text += text.empty() ? "" : " ";
            enter(start);
        }
        while (!open.empty()) {
            std::vector<std::uint32_t>& edges = edgesAt[open.back()];
            if (edges.empty()) {
                text += ')';
                open.pop_back();
                continue;
            }
            const std::uint32_t index = edges.back();
            const Value::Edge& edge = graph.edges[index];
            edges.pop_back();
            const bool isForward = edge.from == open.back();
            if (!edgeIsWritten[index] && (isForward || !isDue[edge.from])) {
                edgeIsWritten[index] = true;
                text += " :" + edge.label + (isForward ? " " : "-of ");
                enter(isForward ? edge.to : edge.from);
            }
        }
    }
    return text;
}

} // namespace chartwright
