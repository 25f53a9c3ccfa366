#include "app/session/export/shell_command.h"

#include <QRegularExpression>

namespace chartwright {

QStringList asArguments(const Options& options, std::span<const OptionSpec> specs, Defaults defaults) {
    QStringList words;
    for (const OptionSpec& spec : specs) {
        const QString name = QString::fromStdString(spec.name);
        if (!options.has(spec) ||
            (defaults == Defaults::leftOut && options.text(spec) == spec.defaultValue)) {
            continue;
        }
        if (spec.type == OptionType::flag) {
            words += (FlagOption::read(options.text(spec)) ? "--" : "--no-") + name;
        } else {
            words << "--" + name << QString::fromStdString(options.text(spec));
        }
    }
    return words;
}

QString shellCommand(const QStringList& words) {
    static const QRegularExpression harmless("^[A-Za-z0-9_./,=:+-]+$");
    QStringList quoted;
    for (QString word : words) {
        quoted += harmless.match(word).hasMatch() ? word : "'" + word.replace("'", R"('\'')") + "'";
    }
    return quoted.join(' ');
}

} // namespace chartwright
