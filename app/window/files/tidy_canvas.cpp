#include "app/window/files/tidy_canvas.h"

#include "widgets/diagram/painting/painter.h"
#include "widgets/diagram/reshaping.h"
#include "widgets/panels/controls.h"

#include <QApplication>
#include <QLineEdit>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QScreen>

namespace chartwright {
namespace {

/// Around the figure's place, in points.
constexpr double paperMargin = 10;
constexpr double smallestFit = 0.5;
constexpr double largestFit = 2.25;

} // namespace

TidyCanvas::TidyCanvas() {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAccessibleName(tr("The figure. Up and Down go from node to node, Enter offers edits, and Ctrl with an "
                         "arrow moves it."));
}

void TidyCanvas::setProof(const ExportJob& job, Proof proof) {
    const QString family = job.format->extension == "tex"
                               ? Typesetter::printFamily()
                               : job.typesetter().fontOf(Face::plain, false).families().front();
    if (type_.fontOf(Face::plain, false).families().front() != family) {
        type_ = Typesetter(family);
    }
    const std::string name = current_.node != noNode ? nameOf(current_) : "";
    const auto same = std::ranges::find(proof.names.nodes, name);
    current_ = {same == proof.names.nodes.end() ? noNode
                                                : static_cast<std::size_t>(same - proof.names.nodes.begin())};
    pressedAt_.reset();
    job_ = job;
    proof_ = std::move(proof);
    diagram_ = proof_->sheet.frames.back().diagram;
    setAccessibleDescription(QString::fromStdString(proof_->sheet.description));
    setMagnification(magnification_);
}

void TidyCanvas::clear() {
    job_ = {};
    proof_.reset();
    diagram_ = {};
    current_ = {};
    pressedAt_.reset();
    setMagnification(magnification_);
}

void TidyCanvas::setMagnification(int times) {
    magnification_ = times;
    setMinimumSize(proof_
                       ? (paperSize() * truePixelsPerPoint() * std::max<double>(times, smallestFit)).toSize()
                       : QSize(0, 0));
    update();
}

QSizeF TidyCanvas::paperSize() const {
    const Room page = Sheet::pageOf(proof_->sheet.options);
    const QSizeF own = proof_->sheet.size();
    return QSizeF(std::isinf(page.width) ? own.width() : page.width,
                  std::isinf(page.height) ? own.height() : page.height) +
           2 * QSizeF(paperMargin, paperMargin);
}

double TidyCanvas::truePixelsPerPoint() const {
    // Some screens report nonsense for their size.
    const double reported = screen()->physicalDotsPerInch();
    return (reported > 50 && reported < 400 ? reported : 96) / 72;
}

QTransform TidyCanvas::transform() const {
    const QSizeF paper = paperSize() * truePixelsPerPoint();
    const double fit = std::clamp(0.97 * std::min(width() / paper.width(), height() / paper.height()),
                                  smallestFit, largestFit);
    const double zoom =
        (magnification_ > 0 ? magnification_ : fit) * truePixelsPerPoint() * proof_->sheet.scale;
    const QPointF middle = proof_->sheet.area.center();
    return QTransform()
        .translate(width() / 2.0, height() / 2.0)
        .scale(zoom, zoom)
        .translate(-middle.x(), -middle.y());
}

void TidyCanvas::paintEvent(QPaintEvent* event) {
    if (!proof_) {
        return;
    }
    const Sheet& sheet = proof_->sheet;
    QPainter painter(this);
    painter.setTransform(transform());
    const QRectF paper = centredAt(sheet.area.center(), paperSize() / sheet.scale);
    const QRectF place = grown(paper, -paperMargin / sheet.scale);
    painter.fillRect(paper, sheet.theme->paper);
    painter.setPen(QPen(Theme::light().faint, 0, Qt::DashLine));
    const Room page = Sheet::pageOf(sheet.options);
    for (const double x : std::isinf(page.width) ? QList<double>() : QList{place.left(), place.right()}) {
        painter.drawLine(QLineF(x, paper.top(), x, paper.bottom()));
    }
    for (const double y : std::isinf(page.height) ? QList<double>() : QList{place.top(), place.bottom()}) {
        painter.drawLine(QLineF(paper.left(), y, paper.right(), y));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(Theme::light().selectionFill, 6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (current_.node != noNode) {
        painter.setBrush(Theme::light().selectionFill);
        painter.drawRect(diagram_.nodes[current_.node].box);
    } else if (current_.link != noNode) {
        const auto points = pointsAlong(diagram_.links[current_.link].curve, 4);
        painter.drawPolyline(points.data(), static_cast<int>(points.size()));
    }
    paintDiagram(painter, diagram_, *sheet.theme, type_,
                 transform().inverted().mapRect(QRectF(event->rect())), transform().m11());
}

TidyCanvas::Part TidyCanvas::partAt(QPointF position) const {
    const QPointF point = transform().inverted().map(position);
    double nearest = 5 / transform().m11();
    for (std::size_t node = diagram_.nodes.size(); node-- > 0;) {
        const Node& each = diagram_.nodes[node];
        if ((each.shape != Shape::cell || !each.lines.empty()) &&
            grown(each.box, each.shape == Shape::dot ? 2 : 0).contains(point)) {
            return {node};
        }
    }
    Part part;
    for (std::size_t link = 0; link < diagram_.links.size(); ++link) {
        const Link& each = diagram_.links[link];
        if (each.hidden || proof_->names.links[link].empty() ||
            !grown(extentOf(each.curve), nearest).contains(point)) {
            continue;
        }
        for (const QPointF along : pointsAlong(each.curve, 2)) {
            if (const double distance = QLineF(along, point).length(); distance < nearest) {
                nearest = distance;
                part.link = link;
            }
        }
    }
    return part;
}

std::string TidyCanvas::nameOf(Part part) const {
    return part.node != noNode ? proof_->names.nodes[part.node] : proof_->names.links[part.link];
}

void TidyCanvas::mousePressEvent(QMouseEvent* event) {
    if (proof_) {
        current_ = partAt(event->position());
        pressedAt_ = event->position();
        isDragging_ = false;
        update();
    }
}

void TidyCanvas::mouseMoveEvent(QMouseEvent* event) {
    if (!proof_) {
        return;
    }
    if (!pressedAt_) {
        current_ = partAt(event->position());
        setCursor(current_.isNone() ? Qt::OpenHandCursor : Qt::PointingHandCursor);
    } else if (isDragging_ || (event->position() - *pressedAt_).manhattanLength() > 4) {
        isDragging_ = true;
        const QPointF offset = (event->position() - *pressedAt_) / transform().m11();
        diagram_ = proof_->sheet.frames.back().diagram;
        if (current_.isNone()) {
            pressedAt_.reset();
            emit draggedOut();
        } else {
            current_.node != noNode ? moveNode(diagram_, current_.node, offset)
                                    : bendLink(diagram_, current_.link, offset);
        }
    }
    update();
}

void TidyCanvas::mouseReleaseEvent(QMouseEvent* event) {
    const auto start = std::exchange(pressedAt_, std::nullopt);
    if (start && isDragging_) {
        shift(current_, (event->position() - *start) / transform().m11());
    } else if (start && (!current_.isNone() || event->button() == Qt::RightButton)) {
        popUpMenu(current_, event->position().toPoint());
    }
}

void TidyCanvas::keyPressEvent(QKeyEvent* event) {
    static const std::map<int, QPointF> arrows{
        {Qt::Key_Left, {-2, 0}}, {Qt::Key_Right, {2, 0}}, {Qt::Key_Up, {0, -2}}, {Qt::Key_Down, {0, 2}}};
    const int key = event->key();
    // The keys that a field passes on are not for the nodes.
    const std::size_t count = focusWidget() == this ? diagram_.nodes.size() : 0;
    if (event->modifiers().testFlag(Qt::ControlModifier) && arrows.contains(key) && count > 0 &&
        !current_.isNone()) {
        shift(current_, arrows.at(key));
    } else if ((key == Qt::Key_Down || key == Qt::Key_Up) && count > 0) {
        current_ = {
            current_.node == noNode ? 0 : (current_.node + (key == Qt::Key_Down ? 1 : count - 1)) % count};
        update();
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Menu) &&
               current_.node < count) {
        popUpMenu(current_, toWidget(diagram_.nodes[current_.node].box.bottomLeft()));
    } else {
        QWidget::keyPressEvent(event);
    }
}

const Edit* TidyCanvas::editOf(Edit::Kind kind, const std::string& target) const {
    const auto found = std::ranges::find_if(
        job_.edits, [&](const Edit& each) { return each.kind == kind && each.target == target; });
    return found == job_.edits.end() ? nullptr : &*found;
}

// The next edit may come before the proof of this one.
void TidyCanvas::put(const Edit& edit) {
    std::erase_if(job_.edits,
                  [&](const Edit& each) { return each.kind == edit.kind && each.target == edit.target; });
    job_.edits.push_back(edit);
    emit edited(job_.edits);
}

void TidyCanvas::drop(const std::string& target, std::initializer_list<Edit::Kind> kinds) {
    std::erase_if(job_.edits, [&](const Edit& each) {
        const bool isOwn = each.target == target && std::ranges::count(kinds, each.kind) > 0;
        return isOwn || (each.target == noteNamePrefix + target && std::ranges::count(kinds, Edit::note) > 0);
    });
    emit edited(job_.edits);
}

void TidyCanvas::shift(Part part, QPointF offset) {
    const Edit::Kind kind = part.node != noNode ? Edit::move : Edit::bend;
    const Edit* before = editOf(kind, nameOf(part));
    offset += before != nullptr ? QPointF(before->right, before->down) : QPointF();
    put({kind, nameOf(part), {}, std::round(offset.x()), std::round(offset.y())});
}

void TidyCanvas::popUpMenu(Part part, QPoint position) {
    QMenu& menu = *new QMenu(this);
    menu.setAttribute(Qt::WA_DeleteOnClose);
    const std::string name = part.isNone() ? "" : nameOf(part);
    const auto addToggle = [&](const QString& text, Edit::Kind kind, const std::string& target) {
        const bool isOn = editOf(kind, target) != nullptr;
        QAction* action =
            addEntry(menu, text, [=, this] { isOn ? drop(target, {kind}) : put({kind, target}); });
        action->setCheckable(true);
        action->setChecked(isOn);
    };
    const auto addText = [&](const QString& title, Edit::Kind kind, const std::string& target,
                             const std::string& usual) {
        const Edit* edit = editOf(kind, target);
        addEntry(menu, title,
                 [=, this, text = QString::fromStdString(edit ? edit->text : usual),
                  box = diagram_.nodes[part.node].box] { askForText(kind, target, text, box); });
    };
    if (name.starts_with(noteNamePrefix)) {
        const std::string subject = name.substr(noteNamePrefix.size());
        addText(tr("&Edit the note…"), Edit::note, subject, {});
        addEntry(menu, tr("&Remove the note"), [=, this] { drop(subject, {Edit::note}); });
    } else if (part.node != noNode) {
        const Node& node = diagram_.nodes[part.node];
        const Run& run = job_.recording->run();
        // A label and a triangle belong to the item, wherever that is drawn.
        const bool isItem = indexOf(node.item) < run.graph().itemCount() && !node.lines.empty();
        const std::string item = isItem ? run.nameOf(node.item).text() : name;
        if (job_.view->offers(collapseOption) && isItem && run.kindOf(node.item) == ItemKind::constituent) {
            addToggle(tr("&Collapse"), Edit::collapse, item);
        }
        addToggle(tr("&Hide"), Edit::hide, name);
        addToggle(tr("&Accent"), Edit::accent, name);
        addText(tr("&Rename…"), Edit::rename, item,
                node.lines.empty() || node.lines[0].empty() ? "" : node.lines[0].pieces()[0].text);
        addText(tr("&Note…"), Edit::note, name, {});
    } else if (part.link != noNode) {
        addToggle(tr("&Accent"), Edit::accent, name);
    }
    if (editOf(Edit::move, name) != nullptr || editOf(Edit::bend, name) != nullptr) {
        addEntry(menu, tr("Put it &back"), [=, this] { drop(name, {Edit::move, Edit::bend}); });
    }
    addParses(menu, part);
    menu.isEmpty() ? menu.deleteLater() : menu.popup(mapToGlobal(position));
}

void TidyCanvas::addParses(QMenu& menu, Part part) {
    const Recording& recording = *job_.recording;
    if (recording.forest().empty()) {
        return;
    }
    menu.addSeparator();
    const ItemId item = part.node == noNode ? none<ItemId> : diagram_.nodes[part.node].item;
    if (indexOf(item) < recording.graph().itemCount() && recording.forest().isUseful(item) &&
        recording.run().kindOf(item) == ItemKind::constituent) {
        addEntry(menu, tr("Accent its best &parse"),
                 [this, name = recording.run().nameOf(item).text()] { emit parseWanted(0, name); });
    }
    QMenu& parses = *menu.addMenu(tr("Accent a &whole parse"));
    const std::string& count = recording.derivationCount();
    for (std::size_t rank = 0; rank < (count.size() > 2 ? 20 : std::min(std::stoul(count), 20UL)); ++rank) {
        addEntry(parses, tr("Parse %1").arg(rank + 1), [this, rank] { emit parseWanted(rank, {}); });
    }
}

void TidyCanvas::askForText(Edit::Kind kind, const std::string& target, const QString& text,
                            const QRectF& box) {
    if (!proof_) {
        return;
    }
    auto* field = new QLineEdit(text, this);
    field->setAccessibleName(kind == Edit::note ? tr("The note") : tr("The label"));
    field->setPlaceholderText(field->accessibleName());
    field->setMaxLength(200);
    field->resize(fontMetrics().averageCharWidth() * 28, field->sizeHint().height());
    const QPoint corner = toWidget(box.center()) - field->rect().center();
    field->move(std::max(0, std::min(corner.x(), width() - field->width())), std::max(0, corner.y()));
    const auto close = [this, field] {
        if (focusWidget() == field) {
            setFocus();
        }
        field->hide();
        field->deleteLater();
    };
    auto* cancel = new QAction(field);
    cancel->setShortcut(Qt::Key_Escape);
    field->addAction(cancel);
    connect(cancel, &QAction::triggered, this, close);
    // Queued, so that the field still has the focus when it passes on the Enter.
    connect(
        field, &QLineEdit::editingFinished, field,
        [=, this] {
            if (field->isHidden()) {
                return;
            }
            close();
            if (const QString now = field->text().trimmed(); now != text && proof_) {
                now.isEmpty() ? drop(target, {kind}) : put({kind, target, now.toStdString()});
            }
        },
        Qt::QueuedConnection);
    field->show();
    field->selectAll();
    field->setFocus();
}

} // namespace chartwright
