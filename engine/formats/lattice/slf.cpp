// HTK's Standard Lattice Format.
#include "engine/core/scoring.h"
#include "engine/core/text/phrase.h"
#include "engine/core/text/typography.h"
#include "engine/formats/lattice/lattice_syntax.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numbers>
#include <set>

namespace chartwright {
namespace {

/// The name=value fields of a line, or of all the header's lines.
class SlfRecord {
public:
    void set(std::string_view name, const LatticeField& value) { fields_.emplace_back(name, value); }
    void append(const SlfRecord& other) { std::ranges::copy(other.fields_, std::back_inserter(fields_)); }
    const LatticeField& first() const { return fields_.front().second; }

    const LatticeField* find(std::string_view name, std::string_view longName = {}) const {
        const auto found = std::ranges::find_if(
            fields_, [&](const auto& field) { return field.first == name || field.first == longName; });
        return found == fields_.end() ? nullptr : &found->second;
    }
    double number(std::string_view name, double otherwise) const {
        const LatticeField* field = find(name);
        return field ? field->finiteNumber(std::string(name)) : otherwise;
    }

private:
    std::vector<std::pair<std::string_view, LatticeField>> fields_;
};

/// The lattice, or one of its sub-lattices.
struct SlfNetwork {
    struct Link {
        std::uint64_t from;
        std::uint64_t to;
        SlfRecord fields;
    };

    SlfRecord header;
    std::map<std::uint64_t, SlfRecord> nodes;
    std::vector<Link> links;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
};

bool isSpeechMarker(std::string_view word) {
    constexpr std::array<std::string_view, 8> markers{"!ENTER", "!EXIT", "!SENT_START", "!SENT_END",
                                                      "!SIL",   "<s>",   "</s>",        "<sil>"};
    const bool isNoise = (word.size() > 2 && word.starts_with('[') && word.ends_with(']')) ||
                         (word.size() > 4 && word.starts_with("++") && word.ends_with("++"));
    return isNoise || std::ranges::find(markers, word) != markers.end();
}

class SlfReader {
public:
    SlfReader(std::string_view text, const Options& options)
        : scanner_(text), builder_(options), keepsMarkers_(options[keepMarkersOption]) {}

    LatticeReading read() && {
        SlfNetwork network;
        for (; !scanner_.atEnd(); scanner_.next()) {
            scanner_.skipBlanks();
            if (scanner_.peek() == '#') {
                scanner_.takeLine();
            } else if (const SourcePosition begin = scanner_.position(); scanner_.take(".")) {
                const LatticeField* name = network.header.find("SUBLAT", "S");
                if (!name) {
                    scanner_.fail(begin, "'.' ends a sub-lattice, but no SUBLAT= has begun one");
                }
                const std::string_view key = name->text;
                close(network);
                parts_.emplace(key, std::exchange(network, {}));
                scanner_.takeLine();
            } else if (!scanner_.atLineEnd()) {
                add(readRecord(), network);
            }
        }
        close(network);
        return {{{{}, build(network)}}};
    }

private:
    SlfRecord readRecord() {
        SlfRecord record;
        for (; !scanner_.atLineEnd(); scanner_.skipBlanks()) {
            const SourcePosition begin = scanner_.position();
            const std::string_view name =
                scanner_.takeWhile([](char32_t c) { return c != '=' && !isSpace(c); });
            if (name.empty() || !scanner_.take("=")) {
                scanner_.fail(begin, "expected name=value, not '" + std::string(name) + "'");
            }
            const std::string_view value = values_.emplace_back(readValue());
            record.set(name, {value, {begin, scanner_.position()}});
        }
        return record;
    }

    /// A backslash protects the next character, or begins the three octal digits of a byte.
    std::string readValue() {
        const SourcePosition begin = scanner_.position();
        const char32_t close = closingDoubleQuote(scanner_.peek());
        // A curly quote that is not closed is part of the word.
        const bool isQuoted =
            close != 0 &&
            (close == '"' || Scanner(scanner_).takeLine().find(asUtf8(close)) != std::string_view::npos);
        if (isQuoted) {
            scanner_.next();
        }
        std::string value;
        while (!scanner_.atLineEnd() && (isQuoted ? scanner_.peek() != close : !isSpace(scanner_.peek()))) {
            const bool isEscaped = scanner_.take("\\");
            const std::string_view digits = scanner_.rest().substr(0, 3);
            if (isEscaped && digits.size() == 3 &&
                digits.find_first_not_of("01234567") == std::string::npos) {
                value +=
                    static_cast<char>((digits[0] - '0') * 64 + (digits[1] - '0') * 8 + (digits[2] - '0'));
                scanner_.take(digits);
            } else if (!scanner_.atLineEnd()) {
                value += scanner_.takeCharacter();
            }
        }
        if (isQuoted && !scanner_.take(asUtf8(close))) {
            scanner_.fail(begin, "the value has no closing quote");
        }
        return isValidUtf8(value) ? value : latin1AsUtf8(value);
    }

    static std::string latin1AsUtf8(std::string_view bytes) {
        return joined(bytes, "", [](char byte) { return asUtf8(static_cast<unsigned char>(byte)); });
    }

    static void add(SlfRecord record, SlfNetwork& network) {
        if (const LatticeField* node = record.find("I")) {
            if (!network.nodes.emplace(node->whole("a node's number"), record).second) {
                node->fail("node " + std::string(node->text) + " is defined twice");
            }
        } else if (const LatticeField* link = record.find("J")) {
            const LatticeField* from = record.find("S", "START");
            const LatticeField* to = record.find("E", "END");
            if (!from || !to) {
                link->fail("a link needs its start S= and its end E=");
            }
            network.links.push_back({from->whole("a link's start"), to->whole("a link's end"), record});
        } else {
            network.header.append(record);
        }
    }

    /// Checks a network that has been read, and finds its start and end.
    void close(SlfNetwork& network) const {
        const auto checkSize = [&](const LatticeField* size, std::size_t found, const std::string& what) {
            if (size && size->whole("a size") != found) {
                size->fail("the header promises " + counted(*size->whole(), what) + ", but the file has " +
                           std::to_string(found));
            }
        };
        checkSize(network.header.find("L", "LINKS"), network.links.size(), "link");
        const bool listsNodes = !network.nodes.empty();
        if (listsNodes) {
            checkSize(network.header.find("N", "NODES"), network.nodes.size(), "node");
        }
        std::set<std::uint64_t> entered;
        std::set<std::uint64_t> left;
        for (const SlfNetwork::Link& link : network.links) {
            for (const std::uint64_t node : {link.from, link.to}) {
                if (network.nodes.try_emplace(node).second && listsNodes) {
                    link.fields.first().fail("the link refers to node " + std::to_string(node) +
                                             ", which is not defined");
                }
            }
            left.insert(link.from);
            entered.insert(link.to);
        }
        network.start = terminus(network, "start", entered);
        network.end = terminus(network, "end", left);
        for (const auto& [number, node] : network.nodes) {
            if (const LatticeField* part = node.find("L"); part && !parts_.contains(part->text)) {
                part->fail("no sub-lattice '" + std::string(part->text) + "' comes before this");
            }
        }
    }

    /// The node that the header names, or else the one that is not among the `inner` ones.
    std::uint64_t terminus(const SlfNetwork& network, const std::string& name,
                           const std::set<std::uint64_t>& inner) const {
        if (const LatticeField* named = network.header.find(name)) {
            if (!network.nodes.contains(named->whole(name))) {
                named->fail("there is no node " + std::string(named->text));
            }
            return *named->whole();
        }
        if (const std::size_t outer = network.nodes.size() - inner.size(); outer != 1) {
            scanner_.fail(scanner_.position(), counted(outer, "node") + " could be the " + name +
                                                   " of the lattice; name one with " + name + "=");
        }
        return std::ranges::find_if(network.nodes,
                                    [&](const auto& node) { return !inner.contains(node.first); })
            ->first;
    }

    /// A copy of a network. It lies between two states of the copy that it is a part of.
    struct Copy {
        const SlfNetwork* network;
        std::uint64_t entry;
        std::uint64_t exit;
    };

    Lattice build(const SlfNetwork& main) {
        header_ = &main.header;
        base_ = header_->number("base", std::numbers::e);
        if (base_ < 0 || base_ == 1) {
            header_->find("base")->fail("the base of the logarithms must be positive and not 1, or else 0");
        }
        nextState_ = main.nodes.rbegin()->first + 1;
        const auto [start, end] = addCopy(main, true);
        builder_.addFinal(end, 0);
        while (!copies_.empty()) {
            const Copy copy = takeLast(copies_);
            const auto [first, last] = addCopy(*copy.network, false);
            builder_.addArc(copy.entry, first, std::nullopt, 0);
            builder_.addArc(last, copy.exit, std::nullopt, 0);
        }
        return builder_.build(start);
    }

    /// Returns the states at which the copy is entered and left. The main network keeps its numbers.
    std::pair<std::uint64_t, std::uint64_t> addCopy(const SlfNetwork& network, bool isMain) {
        constexpr std::size_t mostCopied = 2'000'000;
        copied_ += isMain ? 0 : network.nodes.size() + network.links.size();
        if (copied_ > mostCopied) {
            network.header.first().fail("the sub-lattices unfold to more than " +
                                        counted(mostCopied, "part"));
        }
        std::map<std::uint64_t, std::pair<std::uint64_t, std::uint64_t>> states; // entered and left at
        for (const auto& [number, node] : network.nodes) {
            const std::uint64_t entry = isMain ? number : nextState_++;
            const LatticeField* part = node.find("L");
            states[number] = {entry, part ? nextState_++ : entry};
            if (part) {
                copies_.push_back({&parts_.at(part->text), entry, states[number].second});
            }
        }
        for (const SlfNetwork::Link& link : network.links) {
            addLink(states[link.from].second, states[link.to].first, link.fields, network.nodes.at(link.to));
        }
        std::uint64_t start = states[network.start].first;
        if (const SlfRecord& node = network.nodes.at(network.start); wordOf(node)) {
            addLink(nextState_, start, {}, node);
            start = nextState_++;
        }
        return {start, states[network.end].second};
    }

    static std::optional<std::string_view> wordOf(const SlfRecord& record) {
        const LatticeField* word = record.find("W", "WORD");
        return word && word->text != "!NULL" && !word->text.empty() ? std::optional(word->text)
                                                                    : std::nullopt;
    }

    double logOf(const LatticeField* score) const {
        if (!score) {
            return 0;
        }
        const double value = score->finiteNumber("a score");
        if (base_ == 0 && value < 0) {
            score->fail("with base=0 a score is a probability, and cannot be negative");
        }
        return base_ == 0 ? std::log(value) : value * std::log(base_);
    }

    void addLink(std::uint64_t from, std::uint64_t to, const SlfRecord& link, const SlfRecord& target) {
        auto word = wordOf(link) ? wordOf(link) : wordOf(target);
        const auto scaled = [&](std::string_view scale, const LatticeField* score) {
            const double factor = header_->number(scale, 1);
            return factor == 0 ? 0 : factor * logOf(score);
        };
        // The penalty is a logarithm even where the scores are not.
        const double penalty = header_->number("wdpenalty", 0) * (base_ == 0 ? 1 : std::log(base_));
        const double logWeight = scaled("acscale", link.find("a", "acoustic")) +
                                 scaled("lmscale", link.find("l", "language")) +
                                 scaled("prscale", link.find("r")) + (word ? penalty : 0);
        if (word && !keepsMarkers_ && isSpeechMarker(*word)) {
            word.reset();
        }
        if (std::isfinite(logWeight)) {
            builder_.addArc(from, to, word, logWeight);
        }
    }

    Scanner scanner_;
    LatticeBuilder builder_;
    bool keepsMarkers_;
    std::deque<std::string> values_; ///< what the fields point to
    std::map<std::string_view, SlfNetwork> parts_;

    const SlfRecord* header_ = nullptr;
    double base_ = 0;
    std::uint64_t nextState_ = 0;
    std::vector<Copy> copies_;
    std::size_t copied_ = 0;
};

} // namespace

LatticeReading readSlf(std::string_view text, const Options& options) {
    return SlfReader(text, options).read();
}

} // namespace chartwright
