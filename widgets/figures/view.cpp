#include "widgets/figures/view.h"

#include <algorithm>

namespace chartwright {

std::span<const View> views() {
    static const std::vector<View> all{
        chartView(),           tableView(),         hypergraphView(),
        forestView(),          treeView(),          differenceView(),
        agendaView(),          stepView(),          inspectorView(),
        siblingsView(),        automataView(),      callsView(),
        interpretationsView(), gssView(),           lrAutomatonView(),
        lrTableView(),         itemSetsView(),      cornersView(),
        latticeView(),         forestGrammarView(), intersectionView(),
        bracketsView(),        pseudocodeView(),    comparisonView(),
        growthView(),          featuresView(),      featureTreeView(),
        stacksView(),          transitionsView(),
    };
    return all;
}

const View& viewNamed(const std::string& name) {
    std::vector<std::string> names;
    for (const View& view : views()) {
        if (view.name == name) {
            return view;
        }
        names.push_back(view.name);
    }
    throw Error("there is no view '" + name + "'; choose one of " + joined(names, ", "));
}

std::unique_ptr<Figure> View::figureOf(Subject subject) const {
    subject.options = subject.options.resolved(options, "the " + name + " view");
    return makeFigure(std::move(subject));
}

} // namespace chartwright
