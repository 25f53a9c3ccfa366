// Users' text as TeX that compiles and prints what they wrote.
#pragma once

#include "engine/core/text/phrase.h"

#include <QString>

#include <map>

namespace chartwright {

/// It remembers the scripts that pdflatex cannot set, for the preamble.
class TexText {
public:
    /// Signs such as ε, • and → become mathematics, an index a subscript, and a word italic.
    std::string of(const Phrase& phrase);
    std::string of(const std::string& text, bool isWord = false);

    bool needsUnicodeEngine() const { return !scripts_.empty(); }
    /// "Cyrillic and Han"
    std::string scriptNames() const;
    /// A macro for each script, with a font of this machine that has its letters. Needs fontspec.
    std::string fontDefinitions() const;
    /// The scripts for which no font is installed.
    std::vector<std::string> scriptsWithoutFont() const;

private:
    struct Script {
        std::string name;
        QString letters;
        bool rightToLeft = false;
    };

    std::string inScript(const QString& run, QChar::Script script);

    std::map<QChar::Script, Script> scripts_;
};

} // namespace chartwright
