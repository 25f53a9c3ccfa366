#include "app/window/start_page.h"

#include "app/session/lesson_file.h"
#include "app/session/sample_groups.h"
#include "app/window/actions.h"
#include "app/window/files/grammar_document.h"

#include <QCheckBox>
#include <QFileInfo>
#include <QSettings>

namespace chartwright {
namespace {

constexpr const char* startPageKey = "window/startPage";

} // namespace

StartPage::StartPage(Actions& actions) : ProsePanel(tr("Start page")), actions_(actions) {
    setTitle(tr("Welcome to Chartwright"));
    addButton(tr("Open a file…"), [this] { actions_.open->trigger(); });
    addButton(tr("New grammar"), [this] { actions_.newGrammar->trigger(); });
    auto* again = new QCheckBox(tr("Show this page at the start"));
    again->setChecked(isWantedAtStart());
    connect(again, &QCheckBox::toggled, this, [](bool on) { QSettings().setValue(startPageKey, on); });
    addField(again);
}

bool StartPage::isWantedAtStart() {
    return QSettings().value(startPageKey, true).toBool();
}

void StartPage::showEvent(QShowEvent* /*event*/) {
    std::vector<Entry> entries{{Entry::text,
                                "The arrow keys step through the parse on the right.",
                                {{tr("Show its grammar"), [this] { emit closeRequested(); }}}}};
    const auto addFile = [&](const QString& text, const Phrase& remark, const QString& path) {
        entries.push_back({Entry::item, remark, {{text, [this, path] { emit actions_.fileChosen(path); }}}});
    };
    const QStringList recent = GrammarDocument::recentFiles().mid(0, 3);
    if (!recent.isEmpty()) {
        entries.push_back({Entry::heading, "Recent"});
    }
    for (const QString& path : recent) {
        addFile(QFileInfo(path).fileName(), {}, path);
    }
    entries.push_back({Entry::heading, "Lessons"});
    for (const ShippedLesson& lesson : shippedLessons()) {
        addFile(QString::fromStdString(lesson.title), lesson.summary, lesson.path);
    }
    for (const SampleGroup& group : sampleGroups()) {
        entries.push_back({Entry::heading, "Samples: " + group.title});
        for (const Sample* sample : group.members) {
            entries.push_back({Entry::item,
                               sample->notes.teaches,
                               {{QString::fromStdString(sample->notes.title),
                                 [this, sample] { emit actions_.sampleChosen(*sample); }}}});
        }
    }
    prose()->setEntries(std::move(entries));
}

} // namespace chartwright
