#include "engine/parsers/unification/grammar/pattern_reader.h"

#include "engine/core/text/typography.h"

#include <boost/container_hash/hash.hpp>

namespace chartwright::unification {

bool isLetterOrDigit(char32_t c) {
    if (c < 0x80) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isDigit(c) || c == '_';
    }
    return c >= 0xC0 && (c < 0x2000 || c > 0x2BFF) && !isSpace(c);
}

void PatternReader::beginRule() {
    heap.clear();
    variables_.clear();
    named_.clear();
}

Address PatternReader::variable(std::string_view name) {
    if (const auto known = named_.find(name); known != named_.end()) {
        return known->second;
    }
    variables_.push_back({std::string(name), heap.addVariable()});
    return named_[variables_.back().name] = variables_.back().at;
}

void PatternReader::skipRule() {
    while (!scanner.atEnd() && !(scanner.take(".") && (scanner.atEnd() || isSpace(scanner.peek())))) {
        scanner.next();
    }
}

void PatternReader::expected(const std::string& what) const {
    Scanner after = scanner;
    if (after.takeWhile(isLetterOrDigit).empty() && !after.atLineEnd()) {
        after.next();
    }
    const std::string_view found = after.since(scanner);
    const std::string end = scanner.atEnd() ? "the end of the text" : "the end of the line";
    after.fail(scanner.position(), "expected " + what + ", but found " +
                                       (found.empty() ? end : Phrase(std::string(found), Face::word).text()));
}

std::string_view PatternReader::hyphenatedName() {
    return scanner.takeWhile([this](char32_t c) {
        return isLetterOrDigit(c) ||
               (c == '-' && !scanner.rest().starts_with("->") && !scanner.rest().starts_with("-->"));
    });
}

bool PatternReader::atQuote() const {
    return closingQuote(scanner.peek()) != 0;
}

std::string PatternReader::quoted(bool escapes) {
    const SourcePosition begin = scanner.position();
    const char32_t close = closingQuote(scanner.peek());
    std::string text;
    for (scanner.next(); scanner.peek() != close;) {
        if (scanner.atLineEnd()) {
            scanner.fail(begin, "this quote is never closed");
        }
        const bool isEscaped = escapes && scanner.take("\\");
        const char32_t code = scanner.peek();
        const std::string_view character = scanner.takeCharacter();
        if (isEscaped && (character == "n" || character == "t")) {
            text += character == "n" ? '\n' : '\t';
        } else {
            text += isEscaped && isLetterOrDigit(code) ? "\\" : "";
            text += character;
        }
    }
    scanner.next();
    return text;
}

Cell PatternReader::integer(bool isNegative, std::string_view digits) {
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
    return atomCell(signature.literal((isNegative && digits != "0" ? "-" : "") + std::string(digits)));
}

bool Complaints::attempt(const Scanner& scanner, const std::function<void()>& read) {
    const SourcePosition begin = scanner.position();
    try {
        read();
        return true;
    } catch (const SyntaxError& error) {
        diagnostics_.push_back(error.diagnostic());
    } catch (const LimitReached& error) {
        diagnostics_.push_back({Severity::error, {begin, scanner.position()}, error.what()});
    }
    ++errors_;
    return false;
}

void Complaints::readRules(PatternReader& reader, const std::function<void()>& read) {
    Scanner& scanner = reader.scanner;
    while (attempt(scanner, [&] { reader.skip(); }) && !scanner.atEnd() && !isFull()) {
        if (!attempt(scanner, read)) {
            reader.skipRule();
        }
    }
}

void Complaints::warn(SourceRange where, std::string message) {
    diagnostics_.push_back({Severity::warning, where, std::move(message)});
}

void Complaints::addOnce(UnificationGrammar& grammar, CfgRule rule, Pattern pattern, bool warns) {
    std::size_t hash = boost::hash_range(pattern.dag.cells().begin(), pattern.dag.cells().end());
    boost::hash_range(hash, rule.rhs.begin(), rule.rhs.end());
    for (boost::hash_combine(hash, rule.lhs);; ++hash) {
        const auto [entry, isNew] = rulesByHash_.try_emplace(hash, idAt<RuleId>(grammar.ruleCount()));
        if (isNew) {
            grammar.addRule(std::move(rule), std::move(pattern));
            return;
        }
        const CfgRule& twin = grammar.backbone().rule(entry->second);
        if (twin.lhs == rule.lhs && twin.rhs == rule.rhs &&
            grammar.patternOf(entry->second).dag == pattern.dag) {
            if (warns) {
                warn(rule.source, grammar.describe(entry->second).text() + " is on line " +
                                      std::to_string(twin.source.begin.line) + " already; it counts once");
            }
            return;
        }
    }
}

GrammarReading Complaints::reading(std::shared_ptr<const UnificationGrammar> grammar,
                                   const std::string& example) && {
    if (!hasErrors() && grammar->ruleCount() == 0) {
        diagnostics_.push_back(
            {Severity::error, {{1, 1}, {1, 1}}, "there are no rules; write one like " + example});
        ++errors_;
    }
    return {hasErrors() ? nullptr : std::move(grammar), std::move(diagnostics_)};
}

} // namespace chartwright::unification
