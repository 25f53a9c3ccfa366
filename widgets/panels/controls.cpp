#include "widgets/panels/controls.h"

#include <QAction>
#include <QFile>
#include <QGuiApplication>
#include <QIconEngine>
#include <QLabel>
#include <QMessageBox>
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
        if (QPixmapCache::find(key, &image)) {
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

bool confirm(QWidget* parent, const QString& question) {
    QMessageBox box(QMessageBox::Question, "Chartwright", question, QMessageBox::Yes | QMessageBox::No,
                    parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::No);
    return box.exec() == QMessageBox::Yes;
}

} // namespace chartwright
