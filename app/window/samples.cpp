#include "app/window/samples.h"

#include <QDir>

#include <algorithm>

namespace chartwright {

const std::vector<Sample>& samples() {
    static const std::vector<Sample> all = [] {
        std::vector<Sample> found;
        const QDir folder(":/sample_grammars");
        for (const QString& name : folder.entryList(QDir::Files, QDir::Name)) {
            if (QFile file(folder.filePath(name)); file.open(QIODevice::ReadOnly)) {
                const std::string text = file.readAll().toStdString();
                found.push_back({name.toStdString(), text, readNotes(text)});
            }
        }
        std::ranges::stable_partition(
            found, [](const Sample& sample) { return sample.fileName == "attachment.pcfg"; });
        return found;
    }();
    return all;
}

} // namespace chartwright
