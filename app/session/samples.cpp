#include "app/session/samples.h"

#include "engine/formats/lattice/lattice_file.h"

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

std::vector<Input> sampleLattices(const std::string& name) {
    QFile file(":/sample_grammars/" + QString::fromStdString(name));
    if (!isLatticeFileName(name) || !file.open(QIODevice::ReadOnly)) {
        return {};
    }
    return readLattices(file.readAll().toStdString(), QFileInfo(file).fileName().toStdString()).inputs;
}

} // namespace chartwright
