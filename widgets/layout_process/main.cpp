// chartwright-layout: runs Graphviz's dot on bare boxes. It never sees users' text.
//
// In:  DIRECTION QUICK NODE_GAP RANK_GAP NODES EDGES, then WIDTH HEIGHT ROUND FIRST for each node,
//      then FROM TO WEIGHT LABEL_WIDTH LABEL_HEIGHT AT_ENDS for each edge.
// Out: X Y for each node, then LABEL_X LABEL_Y N and N points for each edge. Units are points; y points up.
#include <graphviz/cgraph.h>
#include <graphviz/gvc.h>

#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr double pointsPerInch = 72;

void set(void* object, std::string name, std::string value) {
    std::string byDefault;
    agsafeset(object, name.data(), value.data(), byDefault.data());
}

std::string inches(double points) {
    return std::to_string(points / pointsPerInch);
}

Agnode_t* readNode(Agraph_t* graph, std::size_t number) {
    double width = 0;
    double height = 0;
    bool round = false;
    bool first = false;
    std::cin >> width >> height >> round >> first;
    Agnode_t* node = agnode(graph, std::to_string(number).data(), 1);
    set(node, "label", "");
    set(node, "fixedsize", "true");
    set(node, "shape", round ? "ellipse" : "box");
    set(node, "width", inches(width));
    set(node, "height", inches(height));
    if (first) {
        Agraph_t* firstRank = agsubg(graph, std::string("first").data(), 1);
        set(firstRank, "rank", "source");
        agsubnode(firstRank, node, 1);
    }
    return node;
}

Agedge_t* readEdge(Agraph_t* graph, const std::vector<Agnode_t*>& nodes) {
    std::size_t from = 0;
    std::size_t to = 0;
    int weight = 0;
    int width = 0;
    int height = 0;
    bool joinsAtEnds = false;
    std::cin >> from >> to >> weight >> width >> height >> joinsAtEnds;
    Agedge_t* edge = agedge(graph, nodes.at(from), nodes.at(to), nullptr, 1);
    set(edge, "arrowhead", "none");
    set(edge, "weight", std::to_string(weight));
    if (joinsAtEnds) {
        set(edge, "tailport", "e");
        set(edge, "headport", "w");
    }
    if (width > 0) {
        std::string table = R"(<TABLE BORDER="0" FIXEDSIZE="TRUE" WIDTH=")" + std::to_string(width) +
                            R"(" HEIGHT=")" + std::to_string(height) + R"("><TR><TD></TD></TR></TABLE>)";
        std::string name = "label";
        std::string byDefault;
        agsafeset(edge, name.data(), agstrdup_html(graph, table.data()), byDefault.data());
    }
    return edge;
}

void writeEdge(Agedge_t* edge) {
    const textlabel_t* label = ED_label(edge);
    std::cout << (label ? label->pos.x : 0) << ' ' << (label ? label->pos.y : 0);
    const splines* route = ED_spl(edge);
    const auto count =
        route != nullptr && route->size > 0 ? static_cast<std::size_t>(route->list[0].size) : 0;
    std::cout << ' ' << count;
    for (std::size_t i = 0; i < count; ++i) {
        std::cout << ' ' << route->list[0].list[i].x << ' ' << route->list[0].list[i].y;
    }
    std::cout << '\n';
}

bool layOut() {
    std::string direction;

    bool quick = false;
    double nodeGap = 0;
    double rankGap = 0;
    std::size_t nodeCount = 0;
    std::size_t edgeCount = 0;
    std::cin >> direction >> quick >> nodeGap >> rankGap >> nodeCount >> edgeCount;

    GVC_t* context = gvContext();
    Agraph_t* graph = agopen(std::string("g").data(), Agdirected, nullptr);
    set(graph, "rankdir", direction);
    set(graph, "nodesep", inches(nodeGap));
    set(graph, "ranksep", inches(rankGap));
    if (quick) {
        set(graph, "nslimit", "1");
        set(graph, "nslimit1", "1");
        set(graph, "mclimit", "0.1");
    }
    std::vector<Agnode_t*> nodes;
    while (std::cin && nodes.size() < nodeCount) {
        nodes.push_back(readNode(graph, nodes.size()));
    }
    std::vector<Agedge_t*> edges;
    while (std::cin && edges.size() < edgeCount) {
        edges.push_back(readEdge(graph, nodes));
    }
    if (!std::cin || gvLayout(context, graph, "dot") != 0) {
        return false;
    }
    for (Agnode_t* node : nodes) {
        std::cout << ND_coord(node).x << ' ' << ND_coord(node).y << '\n';
    }
    for (Agedge_t* edge : edges) {
        writeEdge(edge);
    }
    // The graph is not freed: the process ends here, and freeing is where Graphviz tends to crash.
    return static_cast<bool>(std::cout.flush());
}

} // namespace

int main() {
    try {
        return layOut() ? 0 : 1;
    } catch (const std::exception&) {
        return 1;
    }
}
