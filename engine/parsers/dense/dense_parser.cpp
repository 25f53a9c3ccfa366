#include "engine/parsers/dense/dense_parser.h"

#include "engine/parsers/chart/knuth/knuth.h"
#include "engine/parsers/dense/dense_run.h"
#include "engine/parsers/glr/glr.h"
#include "engine/parsers/glr/lr_table.h"

#include <algorithm>
#include <mutex>

namespace chartwright {
namespace {

/// Made when it is first asked for, by whichever thread.
template <class T>
class OnDemand {
public:
    template <class Make>
    const T& get(Make make) const {
        std::call_once(once_, [&] { value_ = make(); });
        return value_;
    }

private:
    mutable std::once_flag once_;
    mutable T value_{};
};

bool isSlr(const CfgTask& task) {
    constexpr std::size_t mostStates = 5'000;
    const RuleAutomaton tries(*task.grammar, RuleEncoding::trie, task.scoring);
    LrAutomaton automaton(tries, task.goal);
    if (!automaton.makeWhole(mostStates, 20 * mostStates)) {
        return false;
    }
    const Lookahead lookahead(*task.grammar, task.goal);
    return std::ranges::all_of(automaton.states(), [&](LrState state) {
        return LrRow(automaton, &lookahead, state).conflicts().empty();
    });
}

class DenseParser final : public Parser {
public:
    DenseParser(const CfgTask& task, Options options)
        : task_(task), options_(std::move(options)), setup_(DenseSetup::make(task)) {}

    std::unique_ptr<Run> start(const Input& input, Keep keep) const override {
        return knuth().start(input, keep);
    }

    std::unique_ptr<Run> startFor(const Input& input, const Request& request) const override {
        // Below this length a cubic chart takes no time worth saving.
        constexpr Vertex longInput = 150;
        Lattice lattice = input.toLattice();
        if (lattice.vertexCount() > longInput && lattice.isSentence() &&
            (lattice.vertexCount() > BestChart::longestInput ||
             isSlr_.get([this] { return isSlr(task_); }))) {
            return glr().startFor({.lattice = std::move(lattice)}, request);
        }
        if (setup_ && setup_->takes(lattice)) {
            return std::make_unique<DenseRun>(setup_, std::move(lattice), request);
        }
        return knuth().startFor({.lattice = std::move(lattice)}, request);
    }

private:
    const Parser& knuth() const {
        return *knuth_.get([this] {
            return prepared(knuthAlgorithm(), Options().set(knuthStrategyOption, KnuthStrategy::leftCorner));
        });
    }

    const Parser& glr() const {
        return *glr_.get([this] { return prepared(glrAlgorithm(), Options().set(slrTableOption, true)); });
    }

    std::shared_ptr<const Parser> prepared(const Algorithm& algorithm, Options options) const {
        options.update(options_);
        return algorithm.prepare(task_.grammar, options);
    }

    CfgTask task_;
    Options options_;
    std::shared_ptr<const DenseSetup> setup_;
    OnDemand<bool> isSlr_;
    OnDemand<std::shared_ptr<const Parser>> knuth_;
    OnDemand<std::shared_ptr<const Parser>> glr_;
};

} // namespace

const Algorithm& denseAlgorithm() {
    static const Algorithm algorithm{
        .name = "dense",
        .title = "a dense CKY chart",
        .formalisms = {Formalism::contextFree},
        .options = {scoreOption, startOption},
        .makeParser = [](const std::shared_ptr<const Grammar>& grammar, const Options& options) {
            return std::make_shared<DenseParser>(cfgTaskOf(grammar, options), options);
        }};
    return algorithm;
}

} // namespace chartwright
