// A form for any list of options.
#pragma once

#include "engine/core/options.h"

#include <QWidget>

class QFormLayout;
class QToolButton;

namespace chartwright {

/// Each field's object name is that of its option. Options that have no effect under the others are hidden.
class OptionsForm : public QWidget {
    Q_OBJECT

public:
    explicit OptionsForm(QWidget* parent = nullptr);

    /// Builds the fields anew.
    void setOptions(std::span<const OptionSpec> specs, const Options& given);
    const Options& values() const { return values_; }

    /// Makes the button open this form, which it then owns.
    void popUpFrom(QToolButton* button);

signals:
    /// `change` has the one option that was edited.
    void edited(const chartwright::Options& change);

private:
    QWidget* fieldFor(const OptionSpec& spec, const QString& value);
    void hideIneffective();
    void change(const OptionSpec& spec, const QString& value);

    QFormLayout* layout_;
    std::vector<OptionSpec> specs_;
    Options values_;
};

} // namespace chartwright
