// Options and groups are multiplied out, so that trees show only the file's own categories. A repetition
// needs one more, and so does a product that grows too large.
#include "engine/core/symbols.h"
#include "engine/core/text/nesting.h"
#include "engine/formats/context_free/bnf_lexer.h"
#include "engine/formats/context_free/context_free_formats.h"
#include "engine/formats/context_free/written_cfg.h"
#include "engine/formats/text/alternatives.h"

#include <algorithm>
#include <deque>

namespace chartwright {
namespace {

class BnfReader {
public:
    GrammarReading read(std::string_view text, bool isEbnf) && {
        try {
            tokens_ = bnfTokensOf(text, isEbnf);
            dropPlainEnds();
            for (const BnfToken& token : tokens_) {
                names_[std::string(token.text)] |= token.kind == Kind::head;
                hasQuotes_ = hasQuotes_ || token.kind == Kind::word;
            }
            while (next().kind != Kind::end) {
                readRule();
            }
        } catch (const SyntaxError& error) {
            file_.errors.push_back(error.diagnostic());
        }
        return buildCfg(std::move(file_), "<sum> ::= <sum> + x | x");
    }

private:
    using Kind = BnfToken::Kind;
    using Sequence = std::vector<WrittenCfg::Symbol>;
    using Choices = std::vector<Sequence>;

    static constexpr std::size_t mostChoices = 64;
    static constexpr std::size_t mostCopiedSymbols = 100;
    static constexpr std::size_t mostInRange = 1000;

    const BnfToken& next() const { return tokens_[at_]; }

    bool take(std::string_view mark) {
        const bool found = next().isMark(mark);
        at_ += found ? 1 : 0;
        return found;
    }

    [[noreturn]] void expected(const std::string& what) const {
        const bool isOver = next().kind == Kind::end || next().kind == Kind::head;
        throw SyntaxError(tokens_[isOver && at_ > 0 ? at_ - 1 : at_].where,
                          "expected " + what +
                              (isOver ? " after this" : ", but found '" + std::string(next().text) + "'"));
    }

    /// Without quotes, a `;` or `.` is a word unless it ends every rule.
    void dropPlainEnds() {
        std::vector<BnfToken*> lasts;
        for (std::size_t i = 1; i < tokens_.size(); ++i) {
            if (tokens_[i].kind == Kind::head || tokens_[i].kind == Kind::end) {
                lasts.push_back(&tokens_[i - 1]);
            }
        }
        const auto isEnd = [](const BnfToken* token) {
            return token->kind == Kind::name && (token->text == ";" || token->text == ".");
        };
        if (lasts.size() > 1 && std::ranges::all_of(lasts, isEnd)) {
            for (BnfToken* last : lasts) {
                last->kind = Kind::mark;
            }
        }
    }

    void readRule() {
        if (next().kind != Kind::head) {
            expected("a rule, such as <sum> ::= <sum> + x");
        }
        head_ = tokens_[at_++];
        if (file_.start.empty()) {
            file_.start = head_.text;
        }
        SourcePosition begin = head_.where.begin;
        // A bar before the first alternative is only for the layout.
        if (next().where.begin.line > head_.where.end.line) {
            take("|");
        }
        do {
            const Choices choices = sequence();
            for (const Sequence& rhs : choices) {
                file_.add(head_.text, rhs, {}, {begin, std::max(begin, tokens_[at_ - 1].where.end)});
            }
            begin = tokens_[std::min(at_ + 1, tokens_.size() - 1)].where.begin;
        } while (take("|"));
        if (!take(";") && !take(".") && next().kind != Kind::head && next().kind != Kind::end) {
            expected(next().isMark("-") ? "no exception, which a context-free grammar cannot make"
                                        : "a name, a word in quotes or the end of the rule");
        }
    }

    Choices alternatives(std::string_view close) {
        const Nesting nesting(depth_, next().where.begin);
        Choices all;
        do {
            std::ranges::move(sequence(), std::back_inserter(all));
        } while (take("|"));
        if (!take(close)) {
            expected("'" + std::string(close) + "'");
        }
        return all;
    }

    Choices sequence() {
        Choices product{{}};
        for (; atFactor(); take(",")) {
            if (product.size() > 1 && product[0].size() > mostCopiedSymbols) {
                product = {{helperFor(product, false)}};
            }
            Choices more = factor();
            if ((product.size() > 1 || !product[0].empty()) && more.size() > 1 &&
                product.size() * more.size() > mostChoices) {
                more = {{helperFor(more, false)}};
            }
            product = multipliedOut(std::move(product), more);
        }
        return product;
    }

    bool atFactor() const {
        return next().kind == Kind::name || next().kind == Kind::word || next().kind == Kind::set ||
               next().isMark("(") || next().isMark("[") || next().isMark("{");
    }

    Choices factor() {
        Choices choices = primary();
        if ((next().isMark("+") || next().isMark("*")) && tokens_[at_ - 1].where.end < next().where.begin &&
            tokens_[at_ + 1].kind == Kind::name) {
            warnOnce(next(), "this '" + std::string(next().text) +
                                 "' repeats what is before it; as a word it needs quotes");
        }
        if (take("+")) {
            return repeated(std::move(choices));
        }
        if (take("*")) {
            return optional(repeated(std::move(choices)));
        }
        return take("?") ? optional(std::move(choices)) : choices;
    }

    Choices primary() {
        const BnfToken& token = tokens_[at_++];
        if (token.isMark("(")) {
            return bounded(alternatives(")"));
        }
        if (token.isMark("[")) {
            return optional(bounded(alternatives("]")));
        }
        if (token.isMark("{")) {
            Choices some = repeated(alternatives("}"));
            // ISO 14977 writes one or more as {x}-.
            return take("-") ? some : optional(std::move(some));
        }
        if (token.kind == Kind::set) {
            return charactersIn(token);
        }
        if (token.kind == Kind::word && take("..")) {
            if (next().kind != Kind::word || codePointCount(token.text) != 1 ||
                codePointCount(next().text) != 1) {
                expected("one character in quotes on each side of the range");
            }
            Choices choices;
            addRange(firstCodePoint(token.text).value, firstCodePoint(tokens_[at_++].text).value, token,
                     choices);
            return choices;
        }
        if (token.kind == Kind::word) {
            return {token.text.empty() ? Sequence() : Sequence{{token.text, true}}};
        }
        return {symbolNamed(token)};
    }

    Sequence symbolNamed(const BnfToken& token) {
        std::string_view name = token.text;
        // The longest run of words on this line that is defined, for ISO 14977's names.
        for (std::size_t last = at_; !token.isInAngles && last < at_ + 6 &&
                                     tokens_[last].kind == Kind::name && !tokens_[last].isInAngles;
             ++last) {
            if (const std::string_view run(token.text.begin(), tokens_[last].text.end()); isDefined(run)) {
                name = run;
                at_ = last + 1;
            }
        }
        if (isDefined(name) || name == "ε" || name == "ϵ") {
            return {{name, false}};
        }
        if (token.isInAngles && (name == "empty" || name == "epsilon")) {
            return {};
        }
        // Tokens are written in capitals.
        if (token.isInAngles || (hasQuotes_ && lowerCased(name) == name)) {
            warnOnce(token, "'" + std::string(name) + "' has no rules, so it is read as a word");
        } else if (name == "{") {
            warnOnce(token, "braces are read as words; for EBNF, let the file's name end in .ebnf");
        }
        return {{name, true}};
    }

    void warnOnce(const BnfToken& token, const std::string& message) {
        if (warned_.emplace(message, true).second) {
            file_.warnings.push_back({Severity::warning, token.where, message});
        }
    }

    bool isDefined(std::string_view name) const {
        const auto found = names_.find(name);
        return found != names_.end() && found->second;
    }

    Choices charactersIn(const BnfToken& token) {
        if (token.text.starts_with('^')) {
            throw SyntaxError(token.where, "a set cannot be negated, for the grammar has no alphabet");
        }
        Scanner scanner(token.text);
        const auto takeCharacter = [&]() -> char32_t {
            const char32_t code = scanner.peek();
            if (!scanner.take("#x")) {
                scanner.next();
                return code;
            }
            const std::string_view digits =
                scanner.takeWhile([](char32_t c) { return isOneOf(c, U"0123456789abcdefABCDEF"); });
            return numberIn<std::uint32_t>(digits, 16).value_or(0);
        };
        Choices choices;
        while (!scanner.atEnd()) {
            const char32_t first = takeCharacter();
            addRange(first, scanner.rest().size() > 1 && scanner.take("-") ? takeCharacter() : first, token,
                     choices);
        }
        return choices;
    }

    void addRange(char32_t first, char32_t last, const BnfToken& token, Choices& choices) {
        if (first == 0 || last < first || last >= 0xD800 || choices.size() + (last - first) >= mostInRange) {
            throw SyntaxError(token.where, "a range goes upwards, between #x1 and #xD7FF, over " +
                                               counted(mostInRange, "character") + " at most");
        }
        for (char32_t character = first; character <= last; ++character) {
            choices.push_back({{made_.emplace_back(asUtf8(character)), true}});
        }
    }

    static Choices optional(Choices choices) {
        if (std::ranges::none_of(choices, &Sequence::empty)) {
            choices.emplace_back();
        }
        return choices;
    }

    Choices repeated(Choices choices) {
        const bool mayBeEmpty = std::erase_if(choices, [](const Sequence& each) { return each.empty(); }) > 0;
        Choices some = choices.empty() ? choices : Choices{{helperFor(choices, true)}};
        return mayBeEmpty ? optional(std::move(some)) : some;
    }

    Choices bounded(const Choices& choices) {
        return choices.size() > mostChoices ? Choices{{helperFor(choices, false)}} : choices;
    }

    /// `item+` for the repetition of one symbol; otherwise it is named after its rule: `list.1+`, `list.2`.
    WrittenCfg::Symbol helperFor(const Choices& choices, bool repeats) {
        const bool isSimple =
            repeats && choices.size() == 1 && choices[0].size() == 1 && !choices[0][0].isWord;
        std::string name = isSimple ? std::string(choices[0][0].name) + "+" : "";
        if (const auto known = simple_.find(name); known != simple_.end()) {
            return {known->second, false};
        }
        const std::string wanted = name;
        while (name.empty() || !names_.emplace(name, true).second) {
            name = std::string(head_.text) + "." + std::to_string(++helpers_[std::string(head_.text)]) +
                   (repeats ? "+" : "");
        }
        const WrittenCfg::Symbol helper{made_.emplace_back(name), false};
        if (isSimple) {
            simple_.emplace(wanted, helper.name);
        }
        const SourceRange source{head_.where.begin, tokens_[at_ - 1].where.end};
        for (Sequence rhs : choices) {
            file_.add(helper.name, rhs, {}, source);
            if (repeats) {
                rhs.insert(rhs.begin(), helper);
                file_.add(helper.name, rhs, {}, source);
            }
        }
        return helper;
    }

    std::vector<BnfToken> tokens_;
    std::size_t at_ = 0;
    std::size_t depth_ = 0;
    BnfToken head_;
    /// True for those that have rules.
    StringMap<bool> names_;
    StringMap<bool> warned_;
    bool hasQuotes_ = false;
    StringMap<std::string_view> simple_;
    StringMap<std::size_t> helpers_;
    std::deque<std::string> made_;
    WrittenCfg file_;
};

} // namespace

GrammarReading readBnf(std::string_view text) {
    return BnfReader().read(text, false);
}

GrammarReading readEbnf(std::string_view text) {
    return BnfReader().read(text, true);
}

} // namespace chartwright
