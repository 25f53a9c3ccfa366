#include "engine/formats/unification/feature_syntax.h"
#include "engine/formats/unification/unification_formats.h"

#include <algorithm>

namespace chartwright::unification {
namespace {

/// The backbone's name for categories that have none.
constexpr std::string_view namelessCategory = "[]";

bool atStatementEnd(FeatureReader& reader) {
    reader.skip();
    return reader.scanner.atLineEnd() || reader.scanner.peek() == '#';
}

/// Calls `read` at the start of each line that is not blank or a comment.
void forEachStatement(FeatureReader& reader, Complaints& complaints, const std::function<void()>& read) {
    for (Scanner& scanner = reader.scanner; !scanner.atEnd() && !complaints.isFull(); scanner.next()) {
        const bool isComment = atStatementEnd(reader);
        if (!isComment) {
            complaints.attempt(scanner, read);
        }
        while (trimmed(scanner.takeLine()).ends_with('\\') && !isComment) {
            scanner.next();
        }
    }
}

std::vector<std::string> typeNames(FeatureReader& reader) {
    std::vector<std::string> names;
    do {
        reader.skip();
        if (names.emplace_back(reader.hyphenatedName()).empty()) {
            reader.expected("the name of a type");
        }
    } while (reader.take(",") || isLetterOrDigit(reader.scanner.peek()));
    return names;
}

//  %type a, b < parent, parent [FEATURE: type, FEATURE]
void readTypeDeclaration(FeatureReader& reader, std::vector<TypeDeclaration>& declarations) {
    const SourcePosition begin = reader.scanner.position();
    if (!reader.take("%") || (reader.skip(), reader.hyphenatedName() != "type")) {
        return;
    }
    const std::vector<std::string> names = typeNames(reader);
    TypeDeclaration declaration{.parents = reader.take("<") ? typeNames(reader) : std::vector<std::string>()};
    for (bool isOpen = reader.take("["); isOpen && !reader.take("]");) {
        const std::string feature(reader.scanner.takeWhile(isLetterOrDigit));
        if (feature.empty()) {
            reader.expected("the name of a feature");
        }
        const bool hasType = reader.take(":") || reader.take("=");
        reader.skip();
        declaration.features.push_back({reader.signature.feature(feature), feature,
                                        std::string(hasType ? reader.hyphenatedName() : "top")});
        if (declaration.features.back().valueType.empty()) {
            reader.expected("the name of a type");
        }
        if (!reader.take(",") && reader.scanner.peek() != ']') {
            reader.expected("a comma or ]");
        }
    }
    declaration.source = {begin, reader.scanner.position()};
    if (!atStatementEnd(reader)) {
        reader.expected("< and parents, features in [ ], or the end of the line");
    }
    for (const std::string& name : names) {
        declaration.name = name;
        declarations.push_back(declaration);
    }
}

/// The backbone symbol that structures of this name or type belong to.
SymbolId symbolOfCategory(const std::string& name, const Signature& signature, const Cfg& backbone) {
    const SymbolId own = backbone.findCategory(name.empty() ? namelessCategory : name);
    if (own != none<SymbolId> || !signature.types) {
        return own;
    }
    const TypeHierarchy& types = *signature.types;
    for (const SymbolId symbol : backbone.symbols()) {
        if (!backbone.isWord(symbol) &&
            types.meet(types.find(name), types.find(backbone.name(symbol))) != noType) {
            return symbol;
        }
    }
    return none<SymbolId>;
}

StartCategory readStartCategory(std::string_view text, Signature& signature, const Cfg& backbone) {
    FeatureReader reader(text, signature);
    const FeatureReader::Category category = reader.category();
    if (!atStatementEnd(reader)) {
        reader.expected("the end of the category");
    }
    return {symbolOfCategory(category.name, signature, backbone),
            reader.patternOf(std::span(&category.structure, 1))};
}

class FcfgReader {
public:
    explicit FcfgReader(std::string_view text) : text_(text) {}

    GrammarReading read() && {
        readTypes();
        if (!complaints_.hasErrors()) {
            FeatureReader reader(text_, grammar_->signature());
            forEachStatement(reader, complaints_, [&] { readStatement(reader); });
        }
        if (!complaints_.hasErrors() && !rules_.empty()) {
            build();
        }
        return std::move(complaints_).reading(grammar_, "S -> NP[NUM=?n] VP[NUM=?n]");
    }

private:
    struct Symbol {
        std::string name;
        bool isWord = false;
    };

    struct Rule {
        /// The left side first.
        std::vector<Symbol> symbols;
        Pattern pattern;
        SourceRange source;
    };

    void readTypes() {
        if (text_.find("type") == std::string_view::npos) {
            return;
        }
        FeatureReader reader(text_, grammar_->signature());
        std::vector<TypeDeclaration> declarations;
        forEachStatement(reader, complaints_, [&] { readTypeDeclaration(reader, declarations); });
        if (!declarations.empty() && !complaints_.hasErrors()) {
            complaints_.attempt(reader.scanner, [&] {
                grammar_->signature().types = std::make_shared<TypeHierarchy>(declarations);
            });
        }
    }

    /// A category on its own.
    static Rule readAlone(FeatureReader& reader) {
        reader.beginRule();
        reader.skip();
        const SourcePosition begin = reader.scanner.position();
        const FeatureReader::Category category = reader.category();
        return {{{category.name}},
                reader.patternOf(std::span(&category.structure, 1)),
                {begin, reader.scanner.position()}};
    }

    void readStatement(FeatureReader& reader) {
        Scanner& scanner = reader.scanner;
        const SourcePosition begin = scanner.position();
        if (reader.take("%")) {
            reader.skip();
            if (const std::string_view directive = reader.hyphenatedName(); directive == "start") {
                start_ = readAlone(reader);
                if (!atStatementEnd(reader)) {
                    reader.expected("the end of the line");
                }
            } else if (directive != "type") {
                scanner.fail(begin, "there is no directive %" + std::string(directive) +
                                        "; there are %start and %type");
            }
            return;
        }
        if (scanner.peek() != '|' || !leftSide_) {
            leftSide_ = scanner;
            readAlternative(reader, true);
        }
        while (reader.take("|")) {
            readAlternative(reader, false);
        }
    }

    /// Each alternative reads the left side anew, since it has variables of its own.
    void readAlternative(FeatureReader& reader, bool isFirst) {
        Scanner& scanner = reader.scanner;
        reader.skip();
        const Scanner here = std::exchange(scanner, *leftSide_);
        const std::optional<Scanner> left = std::exchange(leftSide_, std::nullopt);
        reader.beginRule();
        FeatureReader::Category mother = reader.category();
        if (!reader.take("->") && !reader.take("-->") && !reader.take("→")) {
            reader.expected(scanner.peek() == '[' ? "no space before [" : "->");
        }
        leftSide_ = left;
        scanner = isFirst ? scanner : here;
        Rule rule{{{std::move(mother.name)}}, {}, {here.position(), scanner.position()}};
        std::vector<Address> roots{mother.structure};
        while (!atStatementEnd(reader) && scanner.peek() != '|') {
            if (reader.atQuote()) {
                rule.symbols.push_back({reader.quoted(false), true});
            } else if (!scanner.take("ε")) {
                const SourcePosition begin = scanner.position();
                FeatureReader::Category daughter = reader.category();
                if (daughter.name.empty()) {
                    nameless_.push_back({begin, scanner.position()});
                }
                rule.symbols.push_back({std::move(daughter.name)});
                roots.push_back(daughter.structure);
            }
            rule.source.end = scanner.position();
        }
        rule.pattern = reader.patternOf(roots);
        if (rules_.empty()) {
            const Scanner end = std::exchange(scanner, *left);
            firstMother_ = readAlone(reader);
            scanner = end;
        }
        rules_.push_back(std::move(rule));
    }

    /// Types that can unify, directly or through others, share the symbol of the most general among them.
    StringMap<std::string> symbolsOfTypes() const {
        const TypeHierarchy& types = *grammar_->signature().types;
        std::set<Type> used;
        for (const Rule& rule : rules_) {
            for (const Symbol& symbol : rule.symbols) {
                used.insert(symbol.isWord ? noType : types.find(symbol.name));
            }
        }
        used.insert(types.find(start_->symbols[0].name));
        used.erase(noType);
        StringMap<std::string> symbols;
        while (!used.empty()) {
            std::vector<Type> group{used.extract(used.begin()).value()};
            Type general = group[0];
            for (std::size_t next = 0; next < group.size();) {
                const Type member = group[next++];
                general = types.meet(member, general) == general ? member : general;
                std::erase_if(used, [&](Type other) {
                    return types.meet(member, other) != noType && (group.push_back(other), true);
                });
            }
            for (const Type member : group) {
                symbols[types.name(member)] = types.name(general);
            }
        }
        return symbols;
    }

    void build() {
        const bool isDeclared = start_.has_value();
        start_ = isDeclared ? start_ : firstMother_;
        Cfg& backbone = grammar_->backbone();
        const StringMap<std::string> shared =
            grammar_->signature().types ? symbolsOfTypes() : StringMap<std::string>();
        const auto symbolOf = [&](const Symbol& symbol) {
            if (symbol.isWord) {
                return backbone.word(symbol.name);
            }
            const auto general = shared.find(symbol.name);
            const std::string& name = general == shared.end() ? symbol.name : general->second;
            return backbone.category(name.empty() ? namelessCategory : name);
        };
        for (Rule& rule : rules_) {
            CfgRule bare{symbolOf(rule.symbols[0]), {}, {}, rule.source};
            std::ranges::transform(rule.symbols | std::views::drop(1), std::back_inserter(bare.rhs),
                                   symbolOf);
            complaints_.addOnce(*grammar_, std::move(bare), std::move(rule.pattern));
        }
        const SymbolId start = symbolOf(start_->symbols[0]);
        if (backbone.rulesOf(start).empty()) {
            complaints_.attempt(Scanner(text_), [&] {
                throw SyntaxError(start_->source,
                                  "the start category " + backbone.name(start) + " has no rules");
            });
        }
        if (!nameless_.empty() && backbone.rulesOf(backbone.category(namelessCategory)).empty()) {
            complaints_.warn(nameless_.front(),
                             "a category without a name matches no named one; if these features "
                             "belong to the category before, take the space away");
        }
        grammar_->setStart({start, std::move(start_->pattern)}, readStartCategory);
    }

    std::string_view text_;
    std::shared_ptr<UnificationGrammar> grammar_ = std::make_shared<UnificationGrammar>(Notation::nltk);
    Complaints complaints_;
    std::vector<Rule> rules_;
    std::optional<Scanner> leftSide_;
    std::optional<Rule> start_;
    std::optional<Rule> firstMother_;
    std::vector<SourceRange> nameless_;
};

} // namespace
} // namespace chartwright::unification

chartwright::GrammarReading chartwright::readFcfg(std::string_view text) {
    return unification::FcfgReader(text).read();
}
