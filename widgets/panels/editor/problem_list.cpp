#include "widgets/panels/editor/problem_list.h"

#include "engine/core/scoring.h"
#include "widgets/diagram/theme.h"
#include "widgets/panels/wording.h"

namespace chartwright {

ProblemList::ProblemList() {
    setAccessibleName(tr("Problems"));
    setFrameShape(QFrame::NoFrame);
    setWordWrap(true);
    setSpacing(2);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    const auto choose = [this](const QListWidgetItem* item) {
        if (const QVariant position = item->data(Qt::UserRole); position.isValid()) {
            emit chosen(position.value<SourcePosition>());
        }
    };
    connect(this, &QListWidget::itemClicked, this, choose);
    connect(this, &QListWidget::itemActivated, this, choose);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Maximum);
    hide();
}

QSize ProblemList::sizeHint() const {
    return {200, std::clamp(count() + 1, 2, 4) * (fontMetrics().height() + 2 * spacing())};
}

void ProblemList::setDiagnostics(const std::vector<Diagnostic>& diagnostics) {
    constexpr std::size_t mostShown = 200;
    const Theme& theme = Theme::matching(palette());
    clear();
    for (const Diagnostic& diagnostic : diagnostics | std::views::take(mostShown)) {
        const bool isError = diagnostic.severity == Severity::error;
        const SourcePosition at = diagnostic.where.begin;
        auto* item = new QListWidgetItem(QString("%1:%2 %3: %4")
                                             .arg(QString::number(at.line), QString::number(at.column),
                                                  isError ? tr("error") : tr("warning"),
                                                  inWindowTerms(QString::fromStdString(diagnostic.message))),
                                         this);
        item->setForeground(isError ? theme.error : theme.warning);
        item->setData(Qt::UserRole, QVariant::fromValue(at));
    }
    if (diagnostics.size() > mostShown) {
        addItem(QString::fromStdString("and " + counted(diagnostics.size() - mostShown, "more problem")));
    }
    setVisible(!diagnostics.empty());
    updateGeometry();
}

} // namespace chartwright
