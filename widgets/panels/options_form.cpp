#include "widgets/panels/options_form.h"

#include "widgets/panels/controls.h"
#include "widgets/panels/wording.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QRegularExpressionValidator>
#include <QScreen>
#include <QToolButton>

namespace chartwright {

OptionsForm::OptionsForm(QWidget* parent) : QWidget(parent), layout_(new QFormLayout(this)) {
    layout_->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
}

void OptionsForm::setOptions(std::span<const OptionSpec> specs, const Options& given) {
    const Options values = given.restrictedTo(specs).resolved(specs, {});
    if (values == values_ &&
        std::ranges::equal(specs, specs_, {}, &OptionSpec::choices, &OptionSpec::choices)) {
        return;
    }
    specs_.assign(specs.begin(), specs.end());
    values_ = values;
    // A field may be the very one whose signal led here, so it is only deleted later.
    while (layout_->rowCount() > 0) {
        const QFormLayout::TakeRowResult row = layout_->takeRow(0);
        for (const QLayoutItem* item : {row.labelItem, row.fieldItem}) {
            if (item != nullptr) {
                item->widget()->disconnect(this);
                item->widget()->setObjectName(QString());
                item->widget()->hide();
                item->widget()->deleteLater();
                delete item;
            }
        }
    }
    for (const OptionSpec& spec : specs_) {
        QWidget* field = fieldFor(spec, QString::fromStdString(values_.text(spec)));
        field->setObjectName(QString::fromStdString(spec.name));
        field->setAccessibleName(QString::fromStdString(spec.title));
        field->setToolTip(asToolTip(inWindowTerms(QString::fromStdString(spec.help), specs_)));
        layout_->addRow(spec.type == OptionType::flag ? QString() : QString::fromStdString(spec.title),
                        field);
    }
    hideIneffective();
}

void OptionsForm::hideIneffective() {
    const std::vector<OptionSpec> effective = values_.effective(specs_);
    for (int row = 0; row < layout_->rowCount(); ++row) {
        const std::string& name = specs_[static_cast<std::size_t>(row)].name;
        for (const auto role : {QFormLayout::LabelRole, QFormLayout::FieldRole}) {
            if (const QLayoutItem* item = layout_->itemAt(row, role)) {
                item->widget()->setVisible(std::ranges::count(effective, name, &OptionSpec::name) > 0);
            }
        }
    }
}

void OptionsForm::change(const OptionSpec& spec, const QString& value) {
    const std::string text = spec.allows(value.toStdString()) ? value.toStdString() : spec.defaultValue;
    if (text != values_.text(spec)) {
        values_.setNamed(spec.name, text);
        hideIneffective();
        emit edited({{spec.name, text}});
    }
}

QWidget* OptionsForm::fieldFor(const OptionSpec& spec, const QString& value) {
    if (spec.type == OptionType::flag) {
        auto* box = new QCheckBox(QString::fromStdString(spec.title));
        box->setChecked(value == "on");
        connect(box, &QCheckBox::toggled, this, [this, spec](bool on) { change(spec, on ? "on" : "off"); });
        return box;
    }
    if (spec.type == OptionType::choice) {
        auto* list = new QComboBox;
        for (const std::string& choice : spec.choices) {
            list->addItem(QString::fromStdString(choice));
        }
        list->setCurrentText(value);
        connect(list, &QComboBox::currentTextChanged, this,
                [this, spec](const QString& text) { change(spec, text); });
        return list;
    }
    auto* edit = new QLineEdit(value);
    if (spec.type == OptionType::whole || spec.type == OptionType::number) {
        const QRegularExpression digits(spec.type == OptionType::whole ? "[0-9]{0,9}"
                                                                       : R"([0-9]{0,9}(\.[0-9]*)?)");
        edit->setValidator(new QRegularExpressionValidator(digits, edit));
    }
    connect(edit, &QLineEdit::editingFinished, this,
            [this, spec, edit] { change(spec, edit->text().trimmed()); });
    return edit;
}

void OptionsForm::popUpFrom(QToolButton* button) {
    auto* frame = new QFrame(button, Qt::Popup);
    frame->setFrameShape(QFrame::StyledPanel);
    auto* layout = new QVBoxLayout(frame);
    layout->setContentsMargins({});
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->addWidget(this);
    connect(button, &QToolButton::clicked, frame, [frame, button] {
        frame->adjustSize();
        const QRect screen = button->screen()->availableGeometry();
        const QPoint below = button->mapToGlobal(button->rect().bottomRight());
        frame->move(std::max(screen.left(), below.x() - frame->width()),
                    std::min(below.y(), screen.bottom() - frame->height()));
        frame->show();
    });
}

} // namespace chartwright
