// One line for the input, in which the words of an item can be lit.
#pragma once

#include "engine/deduction/run.h"

#include <QPlainTextEdit>

namespace chartwright {

class SentenceEdit : public QPlainTextEdit {
    Q_OBJECT

public:
    SentenceEdit();

    QString text() const { return toPlainText(); }
    /// Names the interpretation that the input is for; empty for a plain sentence.
    void setSubject(const QString& name);
    /// Lights the words in the spans, and underlines those that the grammar lacks.
    void mark(const Spans& spans, bool isSelection, const std::vector<std::string>& unknownWords);

    /// The words that the selection touches; all of them if there is none.
    Span selectedSpan() const;
    void selectSpan(Span span);

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {120, sizeHint().height()}; }

signals:
    void submitted();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void insertFromMimeData(const QMimeData* source) override;
    bool canInsertFromMimeData(const QMimeData* source) const override;
};

} // namespace chartwright
