#include "widgets/panels/debugging/limits_dialog.h"

#include "widgets/panels/controls.h"
#include "widgets/panels/options_form.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QLayout>

namespace chartwright {

std::optional<Limits> askForLimits(QWidget* parent, const Limits& present) {
    const WholeOption items("max-items", "Most items", "Stop a run that needs more", present.maxItems);
    const WholeOption arcs("max-arcs", "Most arcs", "Stop a run whose forest needs more", present.maxArcs);
    const NumberOption seconds("timeout", "Most seconds", "0 is no limit", present.timeoutSeconds);
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Limits of a run"));
    auto* form = new OptionsForm;
    form->setOptions(std::array<OptionSpec, 3>{items, arcs, seconds}, {});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    stack(&dialog, {form, buttons})->layout()->setContentsMargins(4, 4, 10, 10);
    if (dialog.exec() != QDialog::Accepted) {
        return std::nullopt;
    }
    return Limits{std::max<std::size_t>(form->values()[items], 1),
                  std::max<std::size_t>(form->values()[arcs], 1), form->values()[seconds]};
}

} // namespace chartwright
