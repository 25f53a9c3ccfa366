#include "tests/benchmarks/process.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"
#include "engine/core/options.h"
#include "engine/formats/text/text_file.h"

#include <QCoreApplication>
#include <QProcess>
#include <QTemporaryDir>

#include <sstream>

namespace chartwright {

// GNU time stands between, because a child of this process would start with its peak memory.
Usage measureProgram(const std::vector<std::string>& arguments) {
    const QTemporaryDir folder;
    QStringList words{"--quiet", "--format=%U %S %M", "--output", folder.filePath("usage"),
                      QCoreApplication::applicationDirPath() + "/chartwright"};
    for (const std::string& argument : arguments) {
        words += QString::fromStdString(argument);
    }
    QProcess process;
    process.setStandardOutputFile(folder.filePath("output"));
    const Budget clock;
    process.start("time", words);
    if (!process.waitForFinished(-1) || process.exitCode() > 1) {
        throw Error("chartwright " + joined(arguments, " ") +
                    " failed: " + process.readAllStandardError().toStdString());
    }
    const double wallSeconds = clock.seconds();
    double user = 0;
    double system = 0;
    double kilobytes = 0;
    std::istringstream(readFile(folder.filePath("usage").toStdString())) >> user >> system >> kilobytes;
    return {user + system, wallSeconds, kilobytes / 1024, readFile(folder.filePath("output").toStdString())};
}

} // namespace chartwright
