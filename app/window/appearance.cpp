#include "app/window/appearance.h"

#include "widgets/diagram/theme.h"

#include <QApplication>
#include <QPalette>
#include <QSettings>

namespace chartwright {

const OptionSpec& colourSchemeOption() {
    static const ChoiceOption<std::string> spec("theme", "Colours", "The window's colours",
                                                {{"system", "system"}, {"light", "light"}, {"dark", "dark"}});
    return spec;
}

void applyColourScheme(const std::string& scheme) {
    static const Theme& system = Theme::matching(QApplication::palette());
    if (colourScheme().empty()) {
        QApplication::setStyle("Fusion");
    }
    const Theme& chosen = scheme == "dark" ? Theme::dark() : Theme::light();
    QApplication::setPalette((scheme == "system" ? system : chosen).palette());
    QApplication::instance()->setProperty("colourScheme", QString::fromStdString(scheme));
}

std::string colourScheme() {
    return QApplication::instance()->property("colourScheme").toString().toStdString();
}

void rememberColourScheme() {
    QSettings().setValue("window/colours", QString::fromStdString(colourScheme()));
}

std::string rememberedColourScheme() {
    const std::string scheme = QSettings().value("window/colours").toString().toStdString();
    return !scheme.empty() && colourSchemeOption().allows(scheme) ? scheme : "system";
}

} // namespace chartwright
