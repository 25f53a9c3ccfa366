#include "widgets/panels/controls.h"

#include "engine/core/errors.h"
#include "engine/parsers/registry.h"
#include "widgets/panels/wording.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QFile>
#include <QFileDialog>
#include <QGuiApplication>
#include <QIconEngine>
#include <QLabel>
#include <QLayout>
#include <QMenu>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>
#include <QToolButton>

namespace chartwright {
namespace {

class TintedIcon final : public QIconEngine {
public:
    explicit TintedIcon(QString name) : name_(std::move(name)) {}

    QIconEngine* clone() const override { return new TintedIcon(name_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatio(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        const QString colour = QGuiApplication::palette().color(group, QPalette::ButtonText).name();
        const QString key = name_ + colour + QString::number(size.width());
        QPixmap image;
        if (size.isEmpty() || QPixmapCache::find(key, &image)) {
            return image;
        }
        image = QPixmap(size);
        image.fill(Qt::transparent);
        if (QFile file(":/resources/" + name_ + ".svg"); file.open(QIODevice::ReadOnly)) {
            QPainter painter(&image);
            QSvgRenderer(file.readAll().replace("currentColor", colour.toLatin1())).render(&painter);
        }
        QPixmapCache::insert(key, image);
        return image;
    }

private:
    QString name_;
};

QWidget* fill(QBoxLayout* layout, QMargins margins, int spacing, Shares parts) {
    layout->setContentsMargins(margins);
    layout->setSpacing(spacing);
    for (const auto& [widget, stretch] : parts) {
        layout->addWidget(widget, stretch);
    }
    return layout->parentWidget();
}

} // namespace

QIcon iconNamed(const QString& name) {
    return QIcon(new TintedIcon(name));
}

QAction* makeAction(QObject* parent, const QString& text, const QString& icon,
                    const QList<QKeySequence>& shortcuts) {
    auto* action = new QAction(icon.isEmpty() ? QIcon() : iconNamed(icon), text, parent);
    action->setObjectName(action->iconText());
    action->setShortcuts(shortcuts);
    if (!shortcuts.isEmpty()) {
        action->setToolTip(action->iconText() + " (" + shortcuts.front().toString(QKeySequence::NativeText) +
                           ")");
    }
    return action;
}

QAction* addEntry(QMenu& menu, const QString& text, std::function<void()> slot) {
    QAction* action = makeAction(&menu, text);
    QObject::connect(action, &QAction::triggered, &menu, std::move(slot));
    menu.addAction(action);
    return action;
}

QToolButton* buttonFor(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    button->setAccessibleName(action->iconText());
    return button;
}

QToolButton* makeButton(QObject* owner, const QString& text, const QString& icon, std::function<void()> slot,
                        const QList<QKeySequence>& shortcuts) {
    QAction* action = makeAction(owner, text, icon, shortcuts);
    QObject::connect(action, &QAction::triggered, owner, std::move(slot));
    return buttonFor(action);
}

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    return label;
}

QString asToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QComboBox* makeList(const QString& objectName, const QString& accessibleName) {
    auto* list = new QComboBox;
    list->setObjectName(objectName);
    list->setAccessibleName(accessibleName);
    list->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    return list;
}

void listAlgorithms(QComboBox& list, const Grammar& grammar, const std::string& current) {
    list.clear();
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.takes(grammar)) {
            list.addItem(QString::fromStdString(algorithm.title), QString::fromStdString(algorithm.name));
            list.setItemData(list.count() - 1, asToolTip(QString::fromStdString(algorithm.summary)),
                             Qt::ToolTipRole);
        }
    }
    list.setCurrentIndex(list.findData(QString::fromStdString(current)));
}

QWidget* stack(QWidget* parent, Shares parts) {
    return fill(new QVBoxLayout(parent), {}, 0, parts);
}

QWidget* row(QWidget* parent, QMargins margins, int spacing, Shares parts) {
    return fill(new QHBoxLayout(parent), margins, spacing, parts);
}

namespace {

void chainTabsIn(const QLayout* layout, QWidget*& last) {
    for (int i = 0; layout != nullptr && i < layout->count(); ++i) {
        QLayoutItem* item = layout->itemAt(i);
        item->widget() ? chainTabs(item->widget(), last) : chainTabsIn(item->layout(), last);
    }
}

} // namespace

void chainTabs(QWidget* widget, QWidget*& last) {
    if ((widget->focusPolicy() & Qt::TabFocus) == 0) {
        chainTabsIn(widget->layout(), last);
    } else if (last == nullptr) {
        last = widget;
    } else if (last->window() == widget->window()) {
        QWidget::setTabOrder(last, widget);
        last = widget;
    }
}

QFont restyled(QFont font, double factor, bool isBold) {
    font.setPointSizeF(font.pointSizeF() * factor);
    if (isBold) {
        font.setBold(true);
    }
    return font;
}

int askWithButtons(QWidget* parent, const QString& question, QMessageBox::StandardButtons buttons,
                   QMessageBox::StandardButton usual) {
    QMessageBox box(QMessageBox::Question, "Chartwright", question, buttons, parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(usual);
    return box.exec();
}

bool confirm(QWidget* parent, const QString& question) {
    const auto buttons = QMessageBox::Yes | QMessageBox::No;
    return askWithButtons(parent, question, buttons, QMessageBox::No) == QMessageBox::Yes;
}

void complain(QWidget* parent, const QString& message) {
    QMessageBox box(QMessageBox::Warning, "Chartwright", inWindowTerms(message), QMessageBox::Ok, parent);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

bool tryOrComplain(QWidget* parent, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& error) {
        complain(parent, QString::fromUtf8(error.what()));
        return false;
    }
}

QString chooseFileToSave(QWidget* parent, const QString& title, const QString& proposal,
                         const QString& filters) {
    QFileDialog chooser(parent, title, proposal, filters);
    chooser.setAcceptMode(QFileDialog::AcceptSave);
    const auto useEndingOf = [&](const QString& filter) {
        chooser.setDefaultSuffix(filter.section('.', -1).remove(')'));
    };
    useEndingOf(filters.section(";;", 0, 0));
    QObject::connect(&chooser, &QFileDialog::filterSelected, &chooser, useEndingOf);
    return chooser.exec() == QDialog::Accepted ? chooser.selectedFiles().front() : QString();
}

} // namespace chartwright
