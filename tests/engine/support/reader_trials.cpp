#include "tests/engine/support/reader_trials.h"

#include "engine/core/semiring.h"
#include "engine/core/text/unicode.h"
#include "engine/deduction/results/result.h"
#include "engine/diagnosis/suite.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/grammar_file.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/lattice/lattice_syntax.h"
#include "engine/formats/mcfg/disco_dop.h"
#include "engine/formats/mcfg/rustomata.h"
#include "engine/formats/text/gzip.h"
#include "engine/formats/text/text_file.h"
#include "engine/formats/trees/brackets.h"
#include "engine/formats/trees/discbracket.h"
#include "engine/formats/trees/treebank.h"
#include "engine/formats/unification/unification_formats.h"
#include "engine/parsers/irtg/notation/alto_features.h"
#include "engine/parsers/irtg/notation/amr_notation.h"
#include "engine/parsers/irtg/notation/tree_notation.h"
#include "engine/parsers/registry.h"
#include "engine/teaching/lesson.h"
#include "engine/workspace/workspace.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

namespace chartwright {
namespace {

void demand(bool holds, const std::string& what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

std::uint32_t checksumOf(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

void demandWithin(std::string_view text, const Diagnostic& diagnostic) {
    demand(!diagnostic.message.empty() && isValidUtf8(diagnostic.message), "a message is not text");
    demand(diagnostic.where.begin.line <= std::ranges::count(text, '\n') + 1,
           "a message points past the end: " + diagnostic.message);
}

/// The window lists a reader's complaints in the editor, so none may be thrown.
GrammarReading readingBy(GrammarReading (*read)(std::string_view), std::string_view text) {
    try {
        return read(text);
    } catch (const Error& error) {
        throw std::logic_error(std::string("the reader threw: ") + error.what());
    }
}

/// A grammar that was read must be fit to show and to parse with.
void use(std::string_view text, const GrammarReading& reading) {
    for (const Diagnostic& diagnostic : reading.diagnostics) {
        demandWithin(text, diagnostic);
    }
    const bool hasError = std::ranges::count(reading.diagnostics, Severity::error, &Diagnostic::severity) > 0;
    demand(hasError == !reading.grammar, "there must be either a grammar or an error");
    if (!reading.grammar) {
        return;
    }
    for (const RuleId rule : idRange<RuleId>(0, reading.grammar->ruleCount())) {
        demand(isValidUtf8(reading.grammar->describe(rule).text()), "a rule is not text");
    }
    // Parsing takes far longer than reading, so only some texts get it.
    if (const GrammarNotes notes = readNotes(text); checksumOf(text) % 8 == 0) {
        const Choice choice = fastestAlgorithm(*reading.grammar, {});
        parse(
            *choice.algorithm->prepare(reading.grammar, choice.options),
            {notes.inputs.empty() ? "a" : notes.inputs.front().substr(0, notes.inputs.front().find(',')), {}},
            {.nbest = 2, .count = true}, Budget({.maxItems = 2000, .maxArcs = 5000, .timeoutSeconds = 0.05}));
    }
}

template <class Written>
void useAndRewrite(std::string_view text, GrammarReading (*read)(std::string_view),
                   std::string (*write)(const Written&)) {
    const GrammarReading reading = readingBy(read, text);
    use(text, reading);
    if (const auto* grammar = dynamic_cast<const Written*>(reading.grammar.get())) {
        const std::string written = write(*grammar);
        demand(read(written).grammar != nullptr, "what was written cannot be read:\n" + written);
    }
}

template <GrammarReading (*Read)(std::string_view)>
void tryGrammar(std::string_view text) {
    use(text, readingBy(Read, text));
}

template <LatticeReading (*Read)(std::string_view, const Options&)>
void tryLattices(std::string_view text) {
    const LatticeReading reading = Read(text, {});
    for (const Input& input : reading.inputs) {
        const Lattice lattice = input.toLattice();
        demand(lattice.leftToRightRanks().size() == lattice.vertexCount(), "a vertex has no rank");
        for (const Lattice::Arc& arc : lattice.arcs()) {
            demand(std::max(arc.from, arc.to) < lattice.vertexCount(), "an arc leaves the lattice");
            demand(arc.logWeight < infinity && isValidUtf8(lattice.wordOf(arc)),
                   "an arc has no weight or word");
        }
    }
}

/// The rules, a form feed, and the lexicon.
void tryDiscoDop(std::string_view text) {
    const std::size_t cut = std::min(text.find('\f'), text.size());
    use(text, readDiscoDop(text.substr(0, cut), text.substr(cut)));
}

/// The first character chooses the notation.
void tryValues(std::string_view text) {
    if (text.starts_with('(')) {
        const Value graph = readAmr(text);
        demand(isValidUtf8(writeAmr(graph)), "a graph is not text");
    } else if (text.starts_with('[') || text.starts_with('#')) {
        unification::Signature signature(unification::Notation::alto);
        unification::readAltoStructure(text, signature);
    } else {
        demand(isValidUtf8(writeTree(readTree(text))), "a tree is not text");
    }
}

void tryTrees(std::string_view text) {
    const char* const flag = checksumOf(text) % 3 == 0 ? "on" : "off";
    use(text, readTreebank(text, {{"plain-labels", flag}, {"tags", flag}}));
    Tree tree = readBrackets(text);
    escapeBrackets(tree, Escapes::backslash);
    const Tree written = readDiscbracket(text);
    Mcfg categories;
    for (const Tree::Node& node : written.nodes) {
        categories.category(node.label);
    }
    const Tree crossing = debinarized(written, Marks(categories));
    demand(positionsUnder(crossing).size() == crossing.nodes.size(), "a node has no positions");
}

void trySuite(std::string_view text) {
    for (const SuiteCase& each : readSuite(text, checksumOf(text) % 2 == 0)) {
        demand(isValidUtf8(each.input) && each.line <= std::ranges::count(text, '\n') + 1, "a case is amiss");
    }
}

void tryLesson(std::string_view text) {
    demand(!readLesson(text).stops.empty(), "a lesson has no stop");
}

/// Bytes without a header get a true one, or the checksum would turn nearly all away.
void tryWorkspace(std::string_view bytes) {
    std::string file(bytes);
    if (!bytes.starts_with("Chart")) {
        file = "Chartwright workspace " + std::to_string(1 + bytes.size() % 2) + " " +
               std::to_string(bytes.size()) + " " + std::to_string(checksumOf(bytes)) + "\n" + file;
    }
    const Workspace workspace = readWorkspace(file);
    if (workspace.input) {
        const Lattice lattice = workspace.input->toLattice();
        demand(lattice.leftToRightRanks().size() == lattice.vertexCount(), "a vertex has no rank");
    }
    demand(readWorkspace(writeWorkspace(workspace)).grammarText == workspace.grammarText, "the text changed");
}

/// Unpacking, decoding, and telling the format by the text.
void tryBytes(std::string_view bytes) {
    DecodedText decoded = decodeText(isGzip(bytes) ? gunzip(bytes) : std::string(bytes));
    demand(isValidUtf8(decoded.text), "the decoded text is not UTF-8");
    encodeText(decoded.text, decoded.style);
    use(decoded.text, readGrammar(decoded.text));
}

/// Readers are only given what was decoded.
template <void (*Attempt)(std::string_view)>
void onText(std::string_view bytes) {
    if (isValidUtf8(bytes) && bytes.find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos) {
        try {
            Attempt(bytes);
        } catch (const SyntaxError& error) {
            demandWithin(bytes, error.diagnostic());
        }
    }
}

void tryNltk(std::string_view text) {
    useAndRewrite(text, readNltkCfg, writeNltkCfg);
}

/// Alto's .cfg and .scfg files have one syntax.
void tryAlto(std::string_view text) {
    tryGrammar<readAltoCfg>(text);
    tryGrammar<readScfg>(text);
}

void tryBnf(std::string_view text) {
    checksumOf(text) % 3 == 0 ? tryGrammar<readEbnf>(text) : tryGrammar<readBnf>(text);
}

void tryIrtg(std::string_view text) {
    useAndRewrite(text, readIrtg, writeIrtg);
}

void tryRustomata(std::string_view text) {
    useAndRewrite(text, readRustomata, writePmcfg);
}

} // namespace

std::span<const ReaderTrial> readerTrials() {
    static constexpr std::array all{
        ReaderTrial{"nltk", onText<tryNltk>},
        ReaderTrial{"alto", onText<tryAlto>},
        ReaderTrial{"johnson", onText<tryGrammar<readJohnson>>},
        ReaderTrial{"bnf", onText<tryBnf>},
        ReaderTrial{"bison", onText<tryGrammar<readBison>>},
        ReaderTrial{"tulipac", onText<tryGrammar<readTulipac>>},
        ReaderTrial{"irtg", onText<tryIrtg>},
        ReaderTrial{"values", onText<tryValues>},
        ReaderTrial{"rustomata", onText<tryRustomata>},
        ReaderTrial{"disco-dop", onText<tryDiscoDop>},
        ReaderTrial{"fcfg", onText<tryGrammar<readFcfg>>},
        ReaderTrial{"dcg", onText<tryGrammar<readDcg>>},
        ReaderTrial{"lfg", onText<tryGrammar<readLfg>>},
        ReaderTrial{"openfst", onText<tryLattices<readOpenFst>>},
        ReaderTrial{"slf", onText<tryLattices<readSlf>>},
        ReaderTrial{"plf", onText<tryLattices<readPlf>>},
        ReaderTrial{"trees", onText<tryTrees>},
        ReaderTrial{"given-trees", onText<tryGrammar<readGivenTrees>>},
        ReaderTrial{"suite", onText<trySuite>},
        ReaderTrial{"lesson", onText<tryLesson>},
        ReaderTrial{"workspace", tryWorkspace},
        ReaderTrial{"bytes", tryBytes},
    };
    return all;
}

void runTrial(const ReaderTrial& trial, std::string_view bytes) {
    try {
        trial.attempt(bytes);
    } catch (const Error& error) {
        demand(*error.what() != '\0', "an error has no message");
    }
}

} // namespace chartwright
