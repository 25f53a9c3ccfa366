#include "app/session/export/warnings.h"

#include "widgets/figures/forest/forest_plan.h"

#include <QFontInfo>
#include <QRegularExpression>

namespace chartwright {
namespace {

constexpr double smallestLettering = 7;

std::string pointsOf(const Sheet& sheet) {
    return formatNumber(std::floor(sheet.fontSize() * 10 + 0.01) / 10) + " pt";
}

/// What the view says that it has left out, without what it says about clicks.
std::string noticeOf(const Diagram& diagram) {
    static const QRegularExpression aboutClicks("[^.;]*[Cc]lick[^.]*\\.?|[.; ]+$");
    const QString notice =
        QString::fromStdString(diagram.notice).remove(aboutClicks).remove(aboutClicks).simplified();
    return notice.isEmpty() ? "" : " (" + notice.toStdString() + ")";
}

/// The changes of one option that might help, each with its words on the command line.
std::vector<std::pair<std::string, ExportJob>> alternativesTo(const ExportJob& job) {
    std::vector<std::pair<std::string, ExportJob>> others;
    const Options now = job.viewOptions.resolved(job.view->options, job.view->name);
    for (const auto& [spec, value] :
         std::initializer_list<std::pair<const OptionSpec*, std::string>>{{&spansOption, "off"},
                                                                          {&weightsOption, "off"},
                                                                          {&dottedOption, "off"},
                                                                          {&marksOption, "off"},
                                                                          {&usefulOption, "on"},
                                                                          {&bestOption, "3"},
                                                                          {&styleOption, "choices"}}) {
        if (job.view->offers(*spec) && now.text(*spec) != value) {
            const bool isFlag = spec->type == OptionType::flag;
            others
                .emplace_back((value == "off" ? "--no-" : "--") + spec->name + (isFlag ? "" : " " + value),
                              job)
                .second.viewOptions.setNamed(spec->name, value);
        }
    }
    const Room page = Sheet::pageOf(job.options);
    const WidthPreset& widest = *std::ranges::max_element(widthPresets(), {}, &WidthPreset::width);
    for (const auto& [option, size, more] :
         {std::tuple<const OptionSpec*, double, double>{&widthOption, page.width, widest.width},
          {&heightOption, page.height, 230}}) {
        if (size < more * pointsPerMillimetre - 1) {
            others.emplace_back("--" + option->name + " " + decimal(more), job)
                .second.options.setNamed(option->name, decimal(more));
        }
    }
    return others;
}

} // namespace

std::string adviceOn(const ExportJob& job, const Proof* now, const Budget& budget) {
    const bool isSmall = now != nullptr && now->sheet.fontSize() < smallestLettering;
    std::vector<std::string> cures;
    std::string relief;
    double largest = isSmall ? now->sheet.fontSize() + 1 : infinity;
    Typesetter type = job.typesetter();
    for (const auto& [words, other] : alternativesTo(job)) {
        try {
            const Sheet sheet = other.layOut(type, budget).sheet;
            const bool isWhole = !sheet.diagram().isFolded;
            const std::string outcome =
                words + " gives " + pointsOf(sheet) + (isWhole ? "" : " with parts folded");
            if (sheet.fontSize() >= smallestLettering && (isWhole || isSmall || now == nullptr)) {
                cures.push_back(isSmall || now == nullptr ? outcome
                                                          : words + " makes it whole at " + pointsOf(sheet));
            } else if (sheet.fontSize() >= largest) {
                largest = sheet.fontSize();
                relief = "; " + outcome;
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const Error&) {
            continue; // then it is no help
        }
    }
    return cures.empty() ? relief : "; " + joined(cures, ", ");
}

std::vector<std::string> warningsAbout(const ExportJob& job, const Proof& proof, const Budget& budget) {
    const Sheet& sheet = proof.sheet;
    const bool isSmall = job.format->has(widthOption) && sheet.fontSize() < smallestLettering;
    std::vector<std::string> warnings;
    if (!proof.unusedEdits.empty()) {
        warnings.push_back("these edits no longer apply: " + joined(proof.unusedEdits, "; ", describe));
    }
    if (!proof.omissions.empty()) {
        warnings.push_back("to fit its room, the figure leaves out the " + joined(proof.omissions, " and "));
    }
    if (sheet.diagram().isFolded) {
        warnings.push_back("the figure is too large to print whole, so parts of it are folded away" +
                           noticeOf(sheet.diagram()) + (isSmall ? "" : adviceOn(job, &proof, budget)));
    }
    if (isSmall) {
        warnings.push_back("the lettering is " + pointsOf(sheet) + ", below 7 pt" +
                           adviceOn(job, &proof, budget));
    }
    const QString font = QString::fromStdString(job.options[fontOption]);
    // The name of a font that is missing gives the same family as a name that is certainly missing.
    const QString found = QFontInfo(QFont(font)).family();
    const bool isByTex = job.format->extension == "tex" || job.format->extension == "dot";
    if (!font.isEmpty() && !isByTex && found.compare(font, Qt::CaseInsensitive) != 0 &&
        found == QFontInfo(QFont("no such font")).family()) {
        warnings.push_back("the font " + font.toStdString() +
                           " is not installed, so another takes its place");
    }
    return warnings;
}

} // namespace chartwright
