#include "widgets/panels/wording.h"

#include "engine/parsers/registry.h"
#include "widgets/figures/view.h"

#include <QObject>
#include <QRegularExpression>

namespace chartwright {
namespace {

QString withOtherAdvice(QString message) {
    const auto clauseWith = [](const QString& flags) {
        return QRegularExpression("(?<=[;,] )(?:[^;,]* )?--(?:" + flags + ")(?![\\w-])[^;.]*");
    };
    static const std::vector<std::pair<QRegularExpression, QString>> advice{
        {clauseWith("max-items|max-arcs|timeout"), QObject::tr("raise it under Run ▸ Limits")},
        {clauseWith("max-memory|max-words|max-depth|max-file-size"),
         QObject::tr("see Limits in Help ▸ Manual")},
        {clauseWith("fst-labels|plf-scores"), QObject::tr("see Lattices in Help ▸ Manual")},
        {clauseWith("encoding"), QObject::tr("save the file as UTF-8")},
        {QRegularExpression("(?<= )--algorithm(?= )"), QObject::tr("the algorithm")}};
    for (const auto& [clause, other] : advice) {
        message.replace(clause, other);
    }
    return message;
}

const OptionSpec* optionCalled(const std::string& name, std::span<const OptionSpec> others) {
    std::vector<std::span<const OptionSpec>> lists{others};
    for (const Algorithm& algorithm : algorithms()) {
        lists.emplace_back(algorithm.options);
    }
    for (const View& view : views()) {
        lists.emplace_back(view.options);
    }
    for (const auto list : lists) {
        if (const auto found = std::ranges::find(list, name, &OptionSpec::name); found != list.end()) {
            return &*found;
        }
    }
    return nullptr;
}

} // namespace

QString inWindowTerms(QString message, std::span<const OptionSpec> others) {
    if (!message.contains("--")) {
        return message;
    }
    static const QRegularExpression flag(R"((?<![^ ])--(no-)?([a-z][a-z-]*)( [\w-]+)?)");
    message = withOtherAdvice(message);
    QString result;
    qsizetype done = 0;
    for (auto match = flag.match(message); match.hasMatch();
         match = flag.match(message, match.capturedEnd(2))) {
        if (const OptionSpec* spec = optionCalled(match.captured(2).toStdString(), others)) {
            const bool hasChoice =
                std::ranges::count(spec->choices, match.captured(3).mid(1).toStdString()) > 0;
            result += message.mid(done, match.capturedStart() - done) + "“" +
                      QString::fromStdString(spec->title) + "”" +
                      (match.capturedLength(1) > 0 ? QObject::tr(" off") : "") +
                      (hasChoice ? QObject::tr(" set to") : "");
            done = match.capturedEnd(2);
        }
    }
    return result + message.mid(done);
}

} // namespace chartwright
