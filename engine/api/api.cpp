// The public headers in terms of the engine's own, none of whose types or exceptions get through.
#include "engine/deduction/results/recording.h"
#include "engine/formats/grammar_import.h"
#include "engine/parsers/registry.h"

#include <chartwright/parser.h>

namespace chartwright::api {
namespace {

template <class Work>
auto withPublicErrors(Work work) {
    try {
        return work();
    } catch (const chartwright::LimitReached& error) {
        throw LimitReached(error.what());
    } catch (const chartwright::Error& error) {
        throw Error(error.what());
    } catch (const std::bad_alloc&) {
        throw LimitReached(outOfMemoryMessage());
    }
}

Budget budgetFor(const Request& request, Limits usual) {
    return Budget({request.maxItems > 0 ? std::min(request.maxItems, Limits::most) : usual.maxItems,
                   request.maxArcs > 0 ? std::min(request.maxArcs, Limits::most) : usual.maxArcs,
                   request.timeoutSeconds});
}

std::vector<std::string> namesOf(const Run& run, const std::vector<Narration::Term>& terms) {
    return vectorOf(terms, [&](const Narration::Term& term) {
        return (term.item == none<ItemId> ? term.text : run.nameOf(term.item)).text();
    });
}

} // namespace

struct Grammar::Impl {
    std::shared_ptr<const chartwright::Grammar> grammar;
    std::vector<std::string> warnings;

    Impl(const GrammarReading& reading, const std::string& name)
        : grammar(reading.grammarOrThrow(name)),
          warnings(vectorOf(reading.diagnostics, [&](const Diagnostic& each) { return each.format(name); })) {
    }
};

Grammar::Grammar(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}

Grammar Grammar::fromFile(const std::filesystem::path& path, const std::string& encoding) {
    return Grammar(withPublicErrors(
        [&] { return std::make_shared<Impl>(openGrammarFile(path, encoding).read(), path.string()); }));
}

Grammar Grammar::fromText(std::string_view text, const std::string& name) {
    return Grammar(withPublicErrors(
        [&] { return std::make_shared<Impl>(readGrammar(decodeText(text, "UTF-8").text, name), name); }));
}

std::vector<std::string> Grammar::warnings() const {
    return impl_->warnings;
}

std::vector<std::string> Grammar::algorithms() const {
    const auto suits = [this](const Algorithm& algorithm) { return algorithm.takes(*impl_->grammar); };
    return vectorOf(chartwright::algorithms() | std::views::filter(suits), &Algorithm::name);
}

struct Stepper::Impl {
    std::unique_ptr<Run> run;
    Budget budget;
    StepNo told = 0;
    bool isOver = false;
    /// A run that has thrown must not go on.
    std::exception_ptr failure;
};

Stepper::Stepper(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Stepper::Stepper(Stepper&& other) noexcept = default;
Stepper& Stepper::operator=(Stepper&& other) noexcept = default;
Stepper::~Stepper() = default;

std::optional<Step> Stepper::next() {
    return withPublicErrors([this]() -> std::optional<Step> {
        Run& run = *impl_->run;
        if (impl_->failure) {
            std::rethrow_exception(impl_->failure);
        }
        try {
            while (impl_->told == run.trace().length() && !impl_->isOver) {
                impl_->budget.check(run.graph().itemCount(), run.graph().arcCount());
                impl_->isOver = !run.step();
            }
        } catch (...) {
            impl_->failure = std::current_exception();
            throw;
        }
        if (impl_->told == run.trace().length()) {
            return std::nullopt;
        }
        const Narration narration = run.narrator()->narrate(++impl_->told);
        return Step{impl_->told, narration.inference->name, namesOf(run, narration.premises),
                    namesOf(run, narration.conclusions), narration.sentence.text()};
    });
}

struct Parser::Impl {
    std::shared_ptr<const chartwright::Grammar> grammar;
    std::shared_ptr<const chartwright::Parser> parser;
    /// For "auto", what the stepwise parser is to be made with.
    std::optional<chartwright::Options> stepwiseOptions;
};

Parser::Parser(const Grammar& grammar, const std::string& algorithm, const Options& options)
    : impl_(withPublicErrors([&] {
          const auto& own = grammar.impl_->grammar;
          chartwright::Options given;
          for (const auto& [name, value] : options) {
              given.setNamed(name, value);
          }
          const bool isAuto = algorithm == "auto";
          const Choice choice =
              isAuto ? fastestAlgorithm(*own, given) : Choice{&algorithmNamed(algorithm, *own), given};
          return std::make_shared<Impl>(Impl{own, choice.algorithm->prepare(own, choice.options),
                                             isAuto ? std::optional(given) : std::nullopt});
      })) {}

Result Parser::parse(std::string_view input, const Request& request) const {
    const chartwright::Result own =
        chartwright::parse(*impl_->parser, {std::string(input)},
                           {request.nbest, request.count, request.inside}, budgetFor(request, {}));
    if (own.limitReached) {
        throw LimitReached(own.error);
    }
    if (!own.error.empty()) {
        throw Error(own.error);
    }
    Result result{
        own.accepted, {}, own.derivations, own.insideLogWeight, own.unknownWords, !own.approximation.empty()};
    for (const ScoredTree& entry : own.nbest) {
        Parse& parse = result.parses.emplace_back(Parse{entry.tree.bracketed(), entry.logScore});
        for (const Tree::Node& node : entry.tree.nodes) {
            parse.nodes.push_back({node.label, node.isWord, {node.children.begin(), node.children.end()}});
        }
        for (const NamedValue& value : entry.values) {
            if (value.text) {
                parse.values[value.name] = *value.text;
            }
        }
    }
    return result;
}

Stepper Parser::start(std::string_view input, const Request& request) const {
    return Stepper(withPublicErrors([&] {
        const auto parser =
            impl_->stepwiseOptions
                ? stepwiseAlgorithm(*impl_->grammar).prepare(impl_->grammar, *impl_->stepwiseOptions)
                : impl_->parser;
        auto stepper = std::make_unique<Stepper::Impl>(Stepper::Impl{
            parser->start({std::string(input)}, Keep::trace), budgetFor(request, Recording::limits)});
        stepper->run->setBudget(stepper->budget);
        return stepper;
    }));
}

} // namespace chartwright::api
