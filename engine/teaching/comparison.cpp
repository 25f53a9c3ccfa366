#include "engine/teaching/comparison.h"

#include "engine/teaching/setting.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace chartwright {
namespace {

void findCounterparts(Comparison::Side& side, const Run& other, const Budget& budget) {
    boost::unordered_flat_map<std::string, ItemId> byName;
    for (const ItemId item : other.graph().items()) {
        budget.tick();
        byName.try_emplace(other.nameOf(item).text(), item);
    }
    const Run& run = side.recording->run();
    auto isOwn = std::make_shared<IdVector<ItemId, bool>>();
    for (const ItemId item : run.graph().items()) {
        budget.tick();
        const auto found = byName.find(run.nameOf(item).text());
        side.counterparts.add(found == byName.end() ? none<ItemId> : found->second);
        isOwn->add(found == byName.end());
        if (found == byName.end()) {
            side.own.push_back(item);
        }
    }
    side.isOwn = std::move(isOwn);
}

} // namespace

Work workOf(const Run& run) {
    const Hypergraph& graph = run.graph();
    const auto counters = run.counters(never);
    const auto own = std::ranges::find(counters, "lookups", &Counter::key);
    const auto clashes = std::ranges::find(counters, "clashes", &Counter::key);
    const auto combines = [&](ArcId arc) { return graph.tails(arc).size() > 1; };
    return {graph.itemCount(), run.stepCount(),
            own != counters.end()
                ? own->count
                : static_cast<std::uint64_t>(std::ranges::count_if(graph.arcs(), combines)) +
                      (clashes == counters.end() ? 0 : clashes->count)};
}

std::uint64_t uselessItemsOf(const Recording& recording) {
    return static_cast<std::uint64_t>(std::ranges::count_if(
        recording.graph().items(), [&](ItemId item) { return !recording.forest().isUseful(item); }));
}

Comparison::Comparison(std::shared_ptr<const Recording> first, const std::string& against,
                       const Budget& budget) {
    const auto parser = parserFor(rivalOf(*first, against), first->run().sharedGrammar());
    sides_[1].recording =
        std::make_shared<Recording>(*parser, first->input(), budget.within(Recording::limits));
    sides_[0].recording = std::move(first);
    for (std::size_t i = 0; i < sides_.size(); ++i) {
        Side& side = sides_.at(i);
        const Recording& other = *sides_.at(1 - i).recording;
        side.title = titleOf(settingOf(*side.recording), settingOf(other), other.run().grammar());
        side.work = workOf(side.recording->run());
        side.uselessItems = uselessItemsOf(*side.recording);
        findCounterparts(side, other.run(), budget);
    }
}

} // namespace chartwright
