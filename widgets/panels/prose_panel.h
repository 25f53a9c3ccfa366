// The frame of a lesson, an exercise, a drive or the start page: a title, text, and buttons below it.
#pragma once

#include "widgets/panels/prose.h"

class QBoxLayout;
class QLabel;
class QPushButton;

namespace chartwright {

class ProsePanel : public QWidget {
    Q_OBJECT

public:
    /// The size of its text, over that of its font.
    static constexpr double enlargement = 1.15;

    /// `name` is for screen readers.
    explicit ProsePanel(const QString& name);

    Prose* prose() const { return prose_; }
    /// The fields and buttons.
    void showControls(bool shows) { controls_->setVisible(shows); }

signals:
    void closeRequested();

protected:
    using Entry = Prose::Entry;

    void setTitle(const QString& title);
    void addField(QWidget* field);
    /// Buttons that are added one after the other share a row.
    QPushButton* addButton(const QString& text, std::function<void()> slot);
    void endRow() { row_ = nullptr; }

    void changeEvent(QEvent* event) override;

private:
    void deriveFonts();

    QLabel* title_;
    Prose* prose_;
    QWidget* controls_;
    QBoxLayout* row_ = nullptr;
};

} // namespace chartwright
