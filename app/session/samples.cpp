#include "app/session/samples.h"

#include "app/lessons/built_in.h"
#include "engine/formats/lattice/lattice_file.h"

#include <algorithm>

namespace chartwright {

const std::vector<Sample>& samples() {
    static const std::vector<Sample> all = [] {
        std::vector<Sample> found;
        for (const BuiltInFile& file : builtInFiles()) {
            if (file.folder() == sampleFolder) {
                found.push_back({std::string(file.name()), std::string(file.text), readNotes(file.text)});
            }
        }
        std::ranges::stable_partition(
            found, [](const Sample& sample) { return sample.fileName == "attachment.pcfg"; });
        return found;
    }();
    return all;
}

std::vector<Input> sampleLattices(const std::string& name) {
    const BuiltInFile* file = builtInFile(std::string(sampleFolder) + "/" + name);
    if (!isLatticeFileName(name) || file == nullptr) {
        return {};
    }
    return readLattices(file->text, std::string(file->name())).inputs;
}

} // namespace chartwright
