#include "engine/parsers/unification/grammar/functional_structure.h"

#include "engine/core/scoring.h"
#include "engine/parsers/unification/grammar/unification_grammar.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

using Designator = Condition::Designator;
using Relation = Condition::Relation;
using FeaturePath = std::vector<Feature>;

/// An f-structure, with the way to it.
struct Located {
    Address at;
    std::vector<Clash::Hop> path;
};

/// All matrices under the first root, the nearest first.
std::vector<Located> matricesOf(const Dag& dag, bool withPaths) {
    std::vector<Located> all{{dag.root(), {}}};
    std::vector<bool> seen(dag.size());
    seen[dag.root()] = true;
    for (std::size_t next = 0; next < all.size(); ++next) {
        const Address at = all[next].at;
        for (std::uint32_t entry = 0; entry < dag.entryCount(at); ++entry) {
            if (const Address value = dag.valueOf(at, entry); !seen[value] && dag.entryCount(value) > 0) {
                seen[value] = true;
                all.push_back({value, all[next].path});
                if (withPaths && dag.kindAt(at) == Kind::matrix &&
                    dag.featureOf(at, entry) != checksFeature) {
                    all.back().path.push_back({dag.featureOf(at, entry)});
                }
            }
        }
    }
    std::erase_if(all, [&](const Located& each) { return dag.kindAt(each.at) != Kind::matrix; });
    return all;
}

/// The paths that an uncertain designator may stand for, each with what is there already, or `nowhere`.
std::vector<std::pair<FeaturePath, Address>> pathsOf(const Cells& cells, Address from,
                                                     const Designator& designator, const Budget& budget) {
    struct Walk {
        FeaturePath path;
        Address at;
        std::size_t hop;
    };
    std::vector<std::pair<FeaturePath, Address>> paths;
    std::set<std::pair<Address, std::size_t>> seen;
    for (std::vector<Walk> open{{{}, from, 0}}; !open.empty();) {
        budget.tick(open.size() + paths.size() * 64, 0);
        const Walk walk = takeLast(open);
        if (walk.at != nowhere && !seen.emplace(walk.at, walk.hop).second) {
            continue;
        }
        if (walk.hop == designator.path.size()) {
            paths.emplace_back(walk.path, walk.at);
            continue;
        }
        const Condition::Hop& hop = designator.path[walk.hop];
        for (const Feature feature : hop.choices | std::views::reverse) {
            const Address next = walk.at == nowhere ? nowhere : cells.find(walk.at, feature);
            if (next != nowhere || !hop.repeats) {
                open.push_back({walk.path, next, walk.hop + (hop.repeats ? 0 : 1)});
                open.back().path.push_back(feature);
            }
        }
        if (hop.repeats) {
            open.push_back({walk.path, walk.at, walk.hop + 1});
        }
    }
    return paths;
}

/// The semantic form of a matrix, whatever the grammar calls its PRED; null if it has none.
const SemanticForm* formOf(const Dag& dag, Address at, const Signature& signature) {
    for (std::uint32_t entry = 0; dag.kindAt(at) == Kind::matrix && entry < dag.entryCount(at); ++entry) {
        if (const Address value = dag.valueOf(at, entry); dag.kindAt(value) == Kind::form) {
            return &signature.forms[dag.labelOf(value)];
        }
    }
    return nullptr;
}

class Solver {
public:
    Solver(const Dag& structure, const Signature& signature, const Budget& budget)
        : signature_(signature), budget_(budget), ownRoots_(structure.rootCount()) {
        // The ↑ and ↓ of each check become further roots, so that they are not lost when structures merge.
        const Address base = heap_.load(structure);
        std::vector<Address> roots = rootsOf(structure);
        std::set<Address> seen;
        Candidate first;
        for (const Located& matrix : matricesOf(structure, false)) {
            const Address bag = structure.find(matrix.at, checksFeature);
            for (std::uint32_t entry = 0; bag != nowhere && entry < structure.entryCount(bag); ++entry) {
                if (const Address check = structure.valueOf(bag, entry); seen.insert(check).second) {
                    checks_.push_back(&signature.conditions[structure.labelOf(check)]);
                    roots.insert(roots.end(),
                                 {base + structure.valueOf(check, 0), base + structure.valueOf(check, 1)});
                    if (checks_.back()->relation <= Relation::isMemberOf) {
                        first.pending.push_back(checks_.size() - 1);
                    }
                }
            }
        }
        first.dag = heap_.extract(roots, {.dropsChecks = true});
        open_.push_back(std::move(first));
    }

    Solutions solve() && {
        while (!open_.empty()) {
            const Candidate candidate = takeLast(open_);
            // Resolving more can only mend what is missing, so what is too much is fatal now.
            if (candidate.pending.empty() ||
                (!solutions_.defects.empty() && !incoherences(candidate.dag, true).empty())) {
                judge(candidate);
                continue;
            }
            for (const std::size_t check : candidate.pending) {
                resolve(candidate, check);
                if (!mayWaitForAnother(candidate, check)) {
                    break;
                }
            }
        }
        if (!solutions_.accepted.empty()) {
            solutions_.defects.clear();
        }
        return std::move(solutions_);
    }

private:
    static constexpr std::size_t mostCandidates = 200'000;

    struct Candidate {
        Dag dag;
        /// The uncertain equations that are not resolved yet.
        std::vector<std::size_t> pending;
    };

    std::uint32_t upOf(std::size_t check) const { return ownRoots_ + 2 * static_cast<std::uint32_t>(check); }

    std::vector<std::pair<FeaturePath, Address>> pathsIn(const Dag& dag, std::size_t check,
                                                         const Designator& side) const {
        const Address from = dag.root(upOf(check) + (side.base == Designator::Base::down ? 1 : 0));
        return pathsOf(dag, side.base == Designator::Base::atom ? nowhere : from, side, budget_);
    }

    /// True if another uncertain equation may add a feature that this one's path leads through.
    bool mayWaitForAnother(const Candidate& candidate, std::size_t check) const {
        std::set<Feature> passed;
        std::set<Feature> added;
        for (const std::size_t each : candidate.pending) {
            for (const Designator* side : {&checks_[each]->left, &checks_[each]->right}) {
                for (const Condition::Hop& hop : side->path) {
                    if (hop.repeats == (each == check)) {
                        (each == check ? passed : added).insert(hop.choices.begin(), hop.choices.end());
                    }
                }
            }
        }
        return std::ranges::any_of(passed, [&](Feature feature) { return added.contains(feature); });
    }

    void resolve(const Candidate& candidate, std::size_t check) {
        const Condition& condition = *checks_[check];
        Candidate next{{}, candidate.pending};
        std::erase(next.pending, check);
        bool holds = false;
        const auto lefts = pathsIn(candidate.dag, check, condition.left);
        const auto rights = pathsIn(candidate.dag, check, condition.right);
        for (const auto& left : lefts | std::views::reverse) {
            for (const auto& right : rights | std::views::reverse) {
                budget_.check();
                heap_.clear();
                heap_.load(candidate.dag);
                const auto defined = [&](const Designator& side, const FeaturePath& path) {
                    return definePath(heap_,
                                      baseOf(heap_, side, candidate.dag.root(upOf(check)),
                                             candidate.dag.root(upOf(check) + 1)),
                                      path);
                };
                const Address from = defined(condition.left, left.first);
                if (relate(heap_, condition.relation, from, defined(condition.right, right.first))) {
                    holds = true;
                    next.dag = heap_.extract(rootsOf(candidate.dag));
                    offer(next);
                }
            }
        }
        if (!holds) {
            noteDefects(candidate, {defectOf(candidate.dag, check, "uncertainty",
                                             "no path satisfies " + condition.text)});
        }
    }

    void offer(const Candidate& candidate) {
        std::vector<Cell> key(candidate.dag.cells().begin(), candidate.dag.cells().end());
        key.insert(key.end(), candidate.pending.begin(), candidate.pending.end());
        cellsKept_ += key.size();
        if (seen_.size() > mostCandidates || cellsKept_ > 250 * mostCandidates) {
            throw LimitReached("stopped after " + counted(seen_.size(), "way") +
                               " to resolve the uncertain equations");
        }
        if (seen_.insert(std::move(key)).second) {
            open_.push_back(candidate);
        }
    }

    void judge(const Candidate& candidate) {
        const Dag& dag = candidate.dag;
        std::vector<Defect> defects;
        for (std::size_t check = 0; check < checks_.size(); ++check) {
            if (const std::string why = whyViolated(dag, check); !why.empty()) {
                defects.push_back(
                    defectOf(dag, check, "constraint", checks_[check]->text + " does not hold: " + why));
            }
        }
        std::ranges::move(incompletenesses(dag), std::back_inserter(defects));
        std::ranges::move(incoherences(dag, false), std::back_inserter(defects));
        if (!defects.empty()) {
            noteDefects(candidate, std::move(defects));
        } else if (Dag own = ownPart(dag); std::ranges::count(solutions_.accepted, own) == 0) {
            solutions_.accepted.push_back(std::move(own));
        }
    }

    Dag ownPart(const Dag& dag) {
        heap_.clear();
        heap_.load(dag);
        return heap_.extract(rootsOf(dag, ownRoots_));
    }

    void noteDefects(const Candidate& candidate, std::vector<Defect> defects) {
        if (const std::size_t distance = defects.size() + candidate.pending.size();
            distance < leastDistance_) {
            leastDistance_ = distance;
            solutions_.defects = std::move(defects);
            solutions_.closest = ownPart(candidate.dag);
        }
    }

    Defect defectOf(const Dag& dag, std::size_t check, const std::string& kind,
                    const std::string& text) const {
        const Address about =
            dag.root(upOf(check) + (checks_[check]->left.base == Designator::Base::down ? 1 : 0));
        const std::vector<Located> all = matricesOf(dag, true);
        const auto place = std::ranges::find(all, about, &Located::at);
        return {kind, text, place == all.end() ? std::vector<Clash::Hop>() : place->path,
                checks_[check]->line};
    }

    /// Empty if the constraint holds. An uncertain one must hold for some path, or if it is negative, for
    /// all.
    std::string whyViolated(const Dag& dag, std::size_t check) const {
        const Condition& condition = *checks_[check];
        if (condition.relation <= Relation::isMemberOf) {
            return {};
        }
        const auto valuesOf = [&](const Designator& side) {
            std::vector<Address> values;
            for (const auto& [path, value] : pathsIn(dag, check, side)) {
                values.insert(values.end(), value != nowhere && dag.kindAt(value) != Kind::variable ? 1 : 0,
                              value);
            }
            return values;
        };
        const std::vector<Address> others = valuesOf(condition.right);
        const auto matches = [&](Address value) {
            const auto isSame = [&](Address other) {
                return value == other ||
                       (dag.kindAt(value) == Kind::atom && dag.cell(value) == dag.cell(other));
            };
            return condition.relation >= Relation::exists || dag.cell(value) == condition.right.atom ||
                   std::ranges::any_of(others, isSame);
        };
        const std::vector<Address> values = valuesOf(condition.left);
        const auto match = std::ranges::find_if(values, matches);
        if ((match != values.end()) ==
            (condition.relation == Relation::mustEqual || condition.relation == Relation::exists)) {
            return {};
        }
        Writer writer(dag, signature_, dag.root());
        return values.empty()
                   ? "nothing gives it a value"
                   : "the value is " + writer.briefly(match == values.end() ? values[0] : *match, 40);
    }

    std::vector<Defect> incompletenesses(const Dag& dag) const {
        std::vector<Defect> defects;
        for (const auto& [at, path] : matricesOf(dag, true)) {
            const SemanticForm* form = formOf(dag, at, signature_);
            for (std::size_t place = 0; form != nullptr && place < form->functions.size(); ++place) {
                const Address value = dag.find(at, form->functions[place]);
                const bool isAbsent = value == nowhere || dag.kindAt(value) == Kind::variable;
                if (isAbsent || (place < form->thematic && formOf(dag, value, signature_) == nullptr &&
                                 dag.kindAt(value) != Kind::bag)) {
                    defects.push_back(
                        {"incomplete",
                         "'" + form->text + "' needs " + signature_.featureName(form->functions[place]) +
                             (isAbsent ? ", and there is none" : " with a PRED, and there is none"),
                         path});
                }
            }
        }
        return defects;
    }

    std::vector<Defect> incoherences(const Dag& dag, bool onlyLasting) const {
        std::vector<Defect> defects;
        for (const auto& [at, path] : matricesOf(dag, true)) {
            const SemanticForm* form = formOf(dag, at, signature_);
            for (const Feature function : signature_.governable) {
                const Address value = dag.find(at, function);
                if (value == nowhere || dag.kindAt(value) == Kind::variable ||
                    (form != nullptr ? std::ranges::count(form->functions, function) > 0 : onlyLasting)) {
                    continue;
                }
                const SemanticForm* own = formOf(dag, value, signature_);
                const std::string what =
                    signature_.featureName(function) + (own ? " '" + own->text + "'" : "");
                defects.push_back({"incoherent",
                                   form ? "'" + form->text + "' does not govern the " + what
                                        : "no PRED governs the " + what,
                                   path});
            }
        }
        return defects;
    }

    const Signature& signature_;
    const Budget& budget_;
    std::uint32_t ownRoots_;
    Unifier heap_;
    std::vector<const Condition*> checks_;
    std::vector<Candidate> open_;
    std::set<std::vector<Cell>> seen_;
    std::size_t cellsKept_ = 0;
    Solutions solutions_;
    std::size_t leastDistance_ = SIZE_MAX;
};

} // namespace

std::string Defect::told(const Signature& signature) const {
    const Dag nothing;
    const std::string place =
        "the f-structure" + (path.empty() ? "" : " at " + Writer(nothing, signature).textOf(path));
    return line == 0 ? place + " is " + kind + ": " + text
                     : "in " + place + ", " + text + " (line " + std::to_string(line) + ")";
}

Address baseOf(Heap& heap, const Designator& designator, Address up, Address down) {
    if (designator.base == Designator::Base::atom) {
        return heap.addCell(designator.atom);
    }
    return designator.base == Designator::Base::up ? up : down;
}

Address definePath(Unifier& heap, Address from, std::span<const Feature> path) {
    for (const Feature feature : path) {
        const Heap::Entry entry{feature, heap.addVariable()};
        if (!heap.unify(from, heap.addMatrix(topType, std::span(&entry, 1)))) {
            return nowhere;
        }
        from = entry.value;
    }
    return from;
}

bool relate(Unifier& heap, Relation relation, Address left, Address right) {
    return left != nowhere && right != nowhere &&
           (relation == Relation::equals ? heap.unify(left, right)
                                         : heap.unify(right, heap.addNode(Kind::bag, 0, {left})));
}

Solutions solve(const Dag& structure, const Signature& signature, const Budget& budget) {
    return Solver(structure, signature, budget).solve();
}

} // namespace chartwright::unification
