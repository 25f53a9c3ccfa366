#include "engine/parsers/unification/explanation/brief_labels.h"

#include "engine/forest/forest.h"
#include "engine/parsers/unification/explanation/encounter.h"
#include "engine/parsers/unification/explanation/replay.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

/// What Writer::briefly ends a matrix with that has given up features.
constexpr std::string_view endOfCutMatrix = "…]";

std::string textOfFeature(const std::string& path, const std::string& value) {
    return value == "+" || value == "-" ? value + path : path + "=" + value;
}

} // namespace

bool BriefLabels::isCut(const std::string& label) const {
    return run_->signature().notation() != Notation::prolog &&
           label.find(endOfCutMatrix) != std::string::npos;
}

Phrase BriefLabels::of(ItemId item) {
    const auto [known, isNew] = labels_.try_emplace(item);
    if (isNew) {
        const Phrase label = run_->labelOf(item);
        for (const Piece& piece : label.pieces()) {
            if (piece.face != Face::plain || !isCut(piece.text)) {
                known->second += Phrase(piece.text, piece.face);
            } else {
                known->second +=
                    run_->item(item).role == Role::constituent ? distinguished(item) : shortened(piece.text);
            }
        }
    }
    return known->second;
}

Phrase BriefLabels::distinct(ItemId item) {
    Phrase label = of(item);
    if (run_->item(item).role != Role::active || run_->task().modulation) {
        return label;
    }
    const std::string whole = run_->labelOf(item).pieces()[0].text;
    const std::string& start = label.pieces()[0].text;
    if (!isCut(whole.substr(0, whole.find(" →")))) {
        return label;
    }
    Phrase result = distinguished(item) + start.substr(std::min(start.find(" →"), start.size()));
    for (const Piece& piece : label.pieces() | std::views::drop(1)) {
        result += Phrase(piece.text, piece.face);
    }
    return result;
}

const Dag& BriefLabels::dagOf(ItemId item) const {
    const Item& own = run_->item(item);
    return run_->dag(own.role == Role::active ? own.working : own.own);
}

std::string BriefLabels::shortened(std::string text) const {
    for (std::size_t end = isCut(text) ? text.find(endOfCutMatrix) : std::string::npos;
         end != std::string::npos; end = text.find(endOfCutMatrix, end)) {
        std::size_t start = end;
        int depth = 1;
        while (depth > 0 && start > 0) {
            --start;
            depth += (text[start] == ']' ? 1 : 0) - (text[start] == '[' ? 1 : 0);
        }
        end += endOfCutMatrix.size();
        // A matrix without a name would vanish.
        if (depth == 0 && start > 0 && text[start - 1] != ' ' && text[start - 1] != '=') {
            text.erase(start, end - start);
            end = start;
        }
    }
    return text;
}

const BriefLabels::Values& BriefLabels::valuesOf(ItemId item) {
    constexpr std::size_t mostValues = 300;
    constexpr std::size_t longestValue = 200;
    const auto [known, isNew] = values_.try_emplace(item);
    if (!isNew) {
        return known->second;
    }
    const Dag& dag = dagOf(item);
    Writer writer(dag, run_->signature());
    writer.hideVariables();
    // Breadth first, so that a cycle is followed only as far as there is room.
    std::vector<std::pair<std::string, Address>> matrices{{"", dag.root()}};
    for (std::size_t next = 0; next < std::min(matrices.size(), mostValues); ++next) {
        const auto [prefix, matrix] = matrices[next];
        for (std::uint32_t entry = 0; entry < dag.entryCount(matrix); ++entry) {
            const Feature feature = dag.featureOf(matrix, entry);
            const Address at = dag.valueOf(matrix, entry);
            if (feature == nameFeature || feature == checksFeature || dag.kindAt(at) == Kind::variable) {
                continue;
            }
            const std::string path =
                prefix + (feature == slashFeature ? "/" : run_->signature().featureName(feature));
            std::string value;
            if (dag.kindAt(at) == Kind::matrix) {
                matrices.emplace_back(path + ".", at);
                value = writer.headOf(at);
            } else if (dag.isBoolean(at)) {
                value = writer.textOf(at) == "True" ? "+" : "-";
            } else {
                value = writer.textOf(at, longestValue);
            }
            if (!value.empty()) {
                known->second[path] = std::move(value);
            }
        }
    }
    return known->second;
}

std::vector<ItemId> BriefLabels::namesakesOf(ItemId item) {
    const Cfg& backbone = run_->task().backbone;
    const auto keyOf = [&](const Item& each) {
        return std::tuple(Span{each.start, each.end}, each.dot,
                          each.role == Role::active ? backbone.rule(each.rule()).lhs : each.symbol());
    };
    if (families_.empty()) {
        for (const ItemId each : run_->graph().items()) {
            if (const Item& other = run_->item(each);
                other.role == Role::constituent || other.role == Role::active) {
                families_[keyOf(other)].push_back(each);
            }
        }
    }
    const Item& own = run_->item(item);
    // In a typed grammar, categories of many names have one symbol.
    const std::string name = own.role == Role::active ? "" : run_->categoryOf(item);
    return filtered(families_[keyOf(own)], [&](ItemId other) {
        return own.role == Role::active
                   ? backbone.rule(run_->item(other).rule()).rhs == backbone.rule(own.rule()).rhs
                   : run_->categoryOf(other) == name;
    });
}

std::map<std::string, std::size_t> BriefLabels::differencesOf(ItemId item, std::span<const ItemId> rivals) {
    const Values& own = valuesOf(item);
    std::map<std::string, std::size_t> counts;
    for (const ItemId rival : rivals) {
        const Values& other = valuesOf(rival);
        for (const auto& [path, value] : own) {
            const auto same = other.find(path);
            counts[path] += same == other.end() || same->second != value ? 1 : 0;
        }
        for (const auto& [path, value] : other) {
            counts[path] += own.contains(path) ? 0 : 1;
        }
    }
    return counts;
}

// Takes the feature that rules out most rivals, again and again. If some are left, a number does the rest.
std::string BriefLabels::distinguished(ItemId item) {
    constexpr std::size_t mostCompared = 32;
    constexpr std::size_t widestFeatures = 26;
    const std::vector<ItemId> namesakes = namesakesOf(item);
    const bool isInParse = run_->item(item).role == Role::constituent && forest_->isUseful(item);
    std::vector<ItemId> rivals = filtered(
        namesakes, [&](ItemId other) { return other != item && (!isInParse || forest_->isUseful(other)); });
    const bool comparesAll = rivals.size() <= mostCompared;
    rivals.resize(std::min(rivals.size(), mostCompared));
    std::string features;
    while (!rivals.empty()) {
        const Values& own = valuesOf(item);
        // Of equals, one that the item has, and then the one with the shortest path.
        std::string best;
        std::tuple<std::size_t, bool, std::size_t> most;
        const auto moreFor = [&](const std::string& path) {
            return (features.empty() ? "" : ", ") + textOfFeature(path, valueOr(own, path, "?"));
        };
        for (const auto& [path, count] : differencesOf(item, rivals)) {
            const std::tuple worth(count, own.contains(path), SIZE_MAX - path.size());
            if (count > 0 && worth > most && features.size() + moreFor(path).size() <= widestFeatures) {
                best = path;
                most = worth;
            }
        }
        if (best.empty()) {
            break;
        }
        features += moreFor(best);
        std::erase_if(rivals, [&](ItemId rival) {
            return valueOr(valuesOf(rival), best, "") != valueOr(own, best, "");
        });
    }
    const Dag& dag = dagOf(item);
    Writer writer(dag, run_->signature());
    const std::string name = writer.headOf(dag.root());
    const Address gap = dag.find(dag.root(), slashFeature);
    const auto ordinal = std::ranges::find(namesakes, item) - namesakes.begin() + 1;
    features = features.empty() && name.empty() ? "…" : features;
    return name + (features.empty() ? "" : "[" + features + "]") +
           (gap == nowhere ? "" : "/" + writer.headOf(gap)) +
           ((rivals.empty() && comparesAll) || ordinal < 2 ? "" : "#" + std::to_string(ordinal));
}

std::map<ItemId, Phrase> BriefLabels::inClashAt(StepNo step) const {
    const Event& event = run_->eventAt(step);
    const auto conflict =
        event.fate == Event::Fate::clash ? Replay::conflictOf(*run_, event.attempt) : std::nullopt;
    std::map<ItemId, Phrase> labels;
    if (!conflict || conflict->path.empty() || conflict->cause == Clash::Cause::gap) {
        return labels;
    }
    const auto bracketed = [&](const Conflict::Side& side) {
        return "[" + textOfFeature(conflict->pathText, shortened(side.value)) + "]";
    };
    if (const ItemId found = event.attempt.right; found != none<ItemId> &&
                                                  run_->item(found).role == Role::constituent &&
                                                  isCut(run_->labelOf(found).bareText())) {
        labels[found] = run_->categoryOf(found) + bracketed(conflict->offered);
    }
    // What an item waits for follows its last dot. If that has been cut short, it gets the feature too.
    if (const ItemId waiting = event.attempt.left; waiting != none<ItemId>) {
        const Phrase label = run_->labelOf(waiting);
        for (Piece piece : label.pieces()) {
            const std::size_t dot = piece.face == Face::plain ? piece.text.rfind("• ") : std::string::npos;
            const std::size_t start = dot == std::string::npos
                                          ? dot
                                          : piece.text.find_first_of("[ ", dot + std::string("• ").size());
            if (start != std::string::npos && piece.text[start] == '[' &&
                !shortened(piece.text.substr(start - 1)).substr(1).starts_with('[')) {
                piece.text.insert(start, bracketed(conflict->wanted));
            }
            labels[waiting] +=
                Phrase(piece.face == Face::plain ? shortened(piece.text) : piece.text, piece.face);
        }
    }
    return labels;
}

Phrase wholeLabelOf(const UnificationRun& run, ItemId item) {
    constexpr std::size_t longest = 700;
    Phrase label = run.labelOf(item);
    if (run.item(item).role != Role::constituent || label.bareText().find("…") == std::string::npos) {
        return label;
    }
    const Operand mother = *run.motherOf(item);
    return writerOf(run, mother).textOf(mother.dag->root(mother.root), longest);
}

} // namespace chartwright::unification
