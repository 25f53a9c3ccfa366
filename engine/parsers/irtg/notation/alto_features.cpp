#include "engine/parsers/irtg/notation/alto_features.h"

#include "engine/parsers/unification/grammar/pattern_reader.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

class AltoStructureReader final : public PatternReader {
public:
    using PatternReader::PatternReader;

    Dag whole() {
        const Address root = structure();
        if (skip(); !scanner.atEnd()) {
            expected("the end of the feature structure");
        }
        return heap.extract(root);
    }

    void skip() override { scanner.skipComments("//"); }

private:
    std::string name() {
        skip();
        return atQuote() ? quoted(false) : std::string(scanner.takeWhile([](char32_t c) {
            return isLetterOrDigit(c) || isOneOf(c, U"*$@+<>/.-");
        }));
    }

    /// The value may stand at any occurrence of a tag.
    Address structure() {
        const Nesting nesting = nest();
        skip();
        const SourcePosition begin = scanner.position();
        const bool isTagged = scanner.take("#");
        const Address tag =
            isTagged ? variable(scanner.takeWhile([](char32_t c) { return isLetterOrDigit(c) || c == '-'; }))
                     : heap.addVariable();
        Address value = tag;
        if (take("[")) {
            value = matrix(begin);
        } else if (const std::string atom = name(); !atom.empty()) {
            value = heap.addCell(atomCell(signature.string(atom)));
        } else if (!isTagged) {
            expected("a feature structure, such as [num: sg]");
        }
        if (!heap.unify(tag, value)) {
            scanner.fail(begin, "this tag has two values that do not unify");
        }
        return tag;
    }

    Address matrix(SourcePosition begin) {
        std::vector<Heap::Entry> entries;
        while (!take("]")) {
            const std::string feature = name();
            if (feature.empty() || !take(":")) {
                expected(feature.empty() ? "the name of an attribute, or ]" : "a colon");
            }
            entries.push_back({signature.feature(feature), structure()});
            if (!take(",") && scanner.peek() != ']') {
                expected("a comma or ]");
            }
        }
        std::ranges::sort(entries, {}, &Heap::Entry::feature);
        if (const auto twice = std::ranges::adjacent_find(entries, {}, &Heap::Entry::feature);
            twice != entries.end()) {
            scanner.fail(begin, "the attribute " + signature.featureName(twice->feature) + " is given twice");
        }
        return heap.addMatrix(topType, entries);
    }
};

} // namespace

Dag readAltoStructure(std::string_view text, Signature& signature) {
    return AltoStructureReader(text, signature).whole();
}

} // namespace chartwright::unification
