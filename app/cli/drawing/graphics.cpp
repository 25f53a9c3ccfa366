#include "app/cli/drawing/graphics.h"

#include "widgets/figures/view.h"

#include <QApplication>
#include <QLoggingCategory>

namespace chartwright {

bool hasDisplay() {
#ifdef Q_OS_MACOS
    return true;
#else
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#endif
}

std::unique_ptr<QApplication> startGraphics(bool onScreen) {
    // Qt keeps referring to these.
    static int argc = 1;
    static std::string name = "chartwright";
    static std::array<char*, 2> argv{name.data(), nullptr};
    if (!onScreen) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        qunsetenv("QT_QPA_PLATFORMTHEME");
        QLoggingCategory::setFilterRules("default.warning=false");
    }
    QApplication::setOrganizationName("Chartwright");
    QApplication::setApplicationName("Chartwright");
    QApplication::setDesktopFileName("chartwright");
    return std::make_unique<QApplication>(argc, argv.data());
}

OptionGroup viewOptions() {
    return {"Options of the views", pooledOptionsOf(views())};
}

Options givenViewOptions(const Arguments& arguments) {
    return arguments.options.restrictedTo(viewOptions().options);
}

} // namespace chartwright
