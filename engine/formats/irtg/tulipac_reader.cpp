#include "engine/core/text/nesting.h"
#include "engine/formats/irtg/irtg_format.h"
#include "engine/formats/irtg/tulipac.h"
#include "engine/parsers/irtg/notation/tree_notation.h"

#include <algorithm>

namespace chartwright::tulipac {
namespace {

class Reader {
public:
    explicit Reader(std::string_view text) : scanner_(text) {}

    bool beginsWithDeclaration() {
        if (take("#include")) {
            return true;
        }
        const std::string keyword = name("").text;
        name("");
        return (keyword == "tree" || keyword == "family" || keyword == "word" || keyword == "lemma") &&
               take(":");
    }

    File read() && {
        for (skip(); !scanner_.atEnd(); skip()) {
            if (const SourcePosition begin = scanner_.position(); take("#include")) {
                scanner_.fail(begin, "a grammar must be one file; paste the included one in its place");
            }
            const Name keyword = name("tree, family, word or lemma");
            if (keyword.text == "tree") {
                readTree();
            } else if (keyword.text == "family") {
                readFamily();
            } else if (keyword.text == "word") {
                file_.entries.push_back(readEntry());
            } else if (keyword.text == "lemma") {
                readLemma();
            } else {
                throw SyntaxError(keyword.where,
                                  "expected tree, family, word or lemma, but found '" + keyword.text + "'");
            }
        }
        return std::move(file_);
    }

private:
    void skip() { scanner_.skipComments("//"); }

    bool take(std::string_view mark) {
        skip();
        return scanner_.take(mark);
    }

    [[noreturn]] void expected(const std::string& what) {
        const SourcePosition begin = scanner_.position();
        const std::string found(scanner_.takeWord());
        scanner_.fail(begin, "expected " + what +
                                 (found.empty() ? ", but the file ends" : ", but found '" + found + "'"));
    }

    void expect(const std::string& mark) {
        if (!take(mark)) {
            expected("'" + mark + "'");
        }
    }

    Name name(const std::string& what) {
        skip();
        const SourcePosition begin = scanner_.position();
        const char32_t quote = scanner_.peek();
        std::string_view text = scanner_.takeWhile(isInIdentifier);
        if (quote == '\'' || quote == '"') {
            scanner_.next();
            text = scanner_.takeWhile([quote](char32_t c) { return c != quote && c != '\n'; });
            if (scanner_.atLineEnd()) {
                scanner_.fail(begin, "this quote is never closed");
            }
            scanner_.next();
        }
        if (text.empty()) {
            expected(what);
        }
        return {std::string(text), {begin, scanner_.position()}};
    }

    Features features() {
        const auto spelt = [](const Name& written) {
            const bool isPlain =
                Scanner(written.text).takeWhile(isInIdentifier).size() == written.text.size();
            return isPlain ? written.text : altoQuoted(written.text);
        };
        Features read;
        if (!take("[")) {
            return read;
        }
        while (!take("]")) {
            const Name attribute = name("an attribute, or ']'");
            expect("=");
            const bool isVariable = take("?");
            merge(read, {{spelt(attribute), (isVariable ? "#" : "") + spelt(name("a value"))}},
                  attribute.where);
            if (!take(",") && scanner_.peek() != ']') {
                expected("',' or ']'");
            }
        }
        return read;
    }

    void readNode(ElementaryTree& tree) {
        const Nesting nesting(depth_, scanner_.position());
        Node node{name("a category")};
        for (const auto& [mark, kind] :
             {std::pair{"!", Node::Kind::substitution}, {"*", Node::Kind::foot}, {"+", Node::Kind::anchor}}) {
            node.kind = node.kind == Node::Kind::inner && take(mark) ? kind : node.kind;
        }
        if (take("@")) {
            const Name annotation = name("NA");
            node.takesAdjunction = annotation.text != "NA";
            if (node.takesAdjunction) {
                file_.warnings.push_back({Severity::warning, annotation.where, "only @NA has an effect"});
            }
        }
        node.top = features();
        node.bottom = features();
        if (take("{")) {
            if (node.kind != Node::Kind::inner) {
                throw SyntaxError(node.label.where, "a node with !, * or + has no children");
            }
            for (; !take("}"); ++node.children) {
                readNode(tree);
            }
        }
        tree.push_back(std::move(node));
    }

    void readTree() {
        const Name own = name("the name of the tree");
        expect(":");
        ElementaryTree tree;
        readNode(tree);
        if (std::ranges::count(tree, Node::Kind::foot, &Node::kind) > 1) {
            throw SyntaxError(own.where, "a tree has one foot at most");
        }
        if (!file_.trees.emplace(own.text, std::move(tree)).second) {
            throw SyntaxError(own.where, "there is a tree '" + own.text + "' already");
        }
    }

    void readFamily() {
        std::vector<Name>& members = file_.families[name("the name of the family").text];
        expect(":");
        expect("{");
        do {
            members.push_back(name("the name of a tree"));
        } while (take(","));
        expect("}");
    }

    Entry readEntry() {
        Entry entry{name("a word")};
        expect(":");
        entry.namesFamily = take("<");
        entry.anchors = name("the name of a tree, or of a <family>");
        if (entry.namesFamily) {
            expect(">");
        }
        entry.features = features();
        return entry;
    }

    void readLemma() {
        const Entry lemma = readEntry();
        expect("{");
        while (!take("}")) {
            expect("word");
            Entry& entry = file_.entries.emplace_back(lemma);
            entry.word = name("a word");
            if (take(":")) {
                merge(entry.features, features(), entry.word.where);
            }
        }
    }

    Scanner scanner_;
    std::size_t depth_ = 0;
    File file_;
};

} // namespace

void merge(Features& features, const Features& more, SourceRange where) {
    for (const auto& [attribute, value] : more) {
        if (features.emplace(attribute, value).first->second != value) {
            throw SyntaxError(where, "the attribute " + attribute + " has two values here");
        }
    }
}

} // namespace chartwright::tulipac

namespace chartwright {

bool looksLikeTulipac(std::string_view text) {
    return tulipac::Reader(text).beginsWithDeclaration();
}

GrammarReading readTulipac(std::string_view text) {
    try {
        return tulipac::irtgOf(tulipac::Reader(text).read());
    } catch (const SyntaxError& error) {
        return {nullptr, {error.diagnostic()}};
    }
}

} // namespace chartwright
