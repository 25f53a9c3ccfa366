#include "engine/core/text/phrase.h"

namespace chartwright {

Phrase::Phrase(std::string text, Face face) {
    if (!text.empty() || face == Face::word) {
        pieces_.push_back({std::move(text), face});
    }
}

Phrase& Phrase::operator+=(const Phrase& more) {
    for (const Piece& piece : more.pieces_) {
        const bool joins = piece.face == Face::plain || piece.face == Face::note;
        if (joins && !pieces_.empty() && pieces_.back().face == piece.face) {
            pieces_.back().text += piece.text;
        } else {
            pieces_.push_back(piece);
        }
    }
    return *this;
}

std::string Phrase::text() const {
    std::string text;
    for (const Piece& piece : pieces_) {
        if (piece.face == Face::word) {
            const char quote = piece.text.find('\'') == std::string::npos ? '\'' : '"';
            text += quote + piece.text + quote;
        } else if (piece.face == Face::index) {
            text += "[" + piece.text + "]";
        } else {
            text += piece.text;
        }
    }
    return text;
}

std::string Phrase::bareText() const {
    std::string text;
    for (const Piece& piece : pieces_) {
        text += piece.text;
    }
    return text;
}

Phrase listOf(const std::vector<Phrase>& phrases, std::size_t most) {
    Phrase list;
    for (std::size_t i = 0; i < phrases.size(); ++i) {
        if (i == most && phrases.size() > most + 1) {
            return list + " and " + std::to_string(phrases.size() - most) + " more";
        }
        if (i > 0) {
            list += i + 1 == phrases.size() ? " and " : ", ";
        }
        list += phrases[i];
    }
    return list;
}

} // namespace chartwright
