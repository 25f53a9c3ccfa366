#include "app/window/files/file_commands.h"

#include "engine/core/text/unicode.h"
#include "engine/deduction/results/forest_grammar.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/lattice/lattice_file.h"
#include "engine/formats/text/text_file.h"
#include "widgets/export/worksheet.h"
#include "widgets/panels/controls.h"

#include <QFileDialog>

namespace chartwright {

FileCommands::FileCommands(Session& session, QWidget* window, std::string legacyEncoding)
    : session_(session), window_(window), legacyEncoding_(std::move(legacyEncoding)) {
    for (const Worker* worker : {&worker_, &worksheetWriter_}) {
        connect(worker, &Worker::failed, this,
                [this](const QString& message) { complain(window_, message); });
    }
}

void FileCommands::cancel() {
    worker_.cancel();
    worksheetWriter_.cancel();
}

void FileCommands::openLattices(const QString& path) {
    worker_.submit([this, file = QFileInfo(path).filesystemFilePath()](const Worker::Job& job) {
        const auto reading = std::make_shared<LatticeReading>(
            readLatticeFile(file, Options().set(encodingOption, legacyEncoding_)));
        job.post([this, file, reading] {
            session_.openLattices(std::move(reading->inputs));
            if (!reading->warnings.empty()) {
                complain(window_, QString::fromStdString(reading->warnings.front().format(file.string())));
            }
        });
    });
}

void FileCommands::chooseLattices() {
    const QString path = QFileDialog::getOpenFileName(
        window_, tr("Open a lattice"), {},
        tr("Lattices (*.att *.fst *.fsa *.fst.txt *.fsa.txt *.slf *.lat *.plf);;All files (*)"));
    if (!path.isEmpty()) {
        openLattices(path);
    }
}

void FileCommands::mergeSentences() {
    const QString path = QFileDialog::getOpenFileName(window_, tr("Merge a file of sentences"));
    if (path.isEmpty()) {
        return;
    }
    worker_.submit([this, file = QFileInfo(path).filesystemFilePath()](const Worker::Job& job) {
        std::vector<std::vector<std::string>> sentences;
        const DecodedText decoded = readTextFile(file, legacyEncoding_);
        std::ranges::transform(splitAt(composed(decoded.text), '\n'), std::back_inserter(sentences),
                               splitAtSpaces);
        std::erase(sentences, std::vector<std::string>());
        if (sentences.empty()) {
            throw Error(file.string() + " has no sentence to merge");
        }
        job.post([this, caveat = decoded.style.caveat(),
                  input = Input{file.filename().string() + ", merged", Lattice::merged(sentences)}] {
            session_.openLattices({input});
            if (!caveat.empty()) {
                complain(window_, QString::fromStdString(input.text + ": " + caveat));
            }
        });
    });
}

void FileCommands::saveForest() {
    const auto recording = session_.cursor().recording();
    if (!recording || recording->ending() != Recording::Ending::complete || recording->forest().empty() ||
        recording->run().grammar().formalism() != Formalism::contextFree) {
        complain(
            window_,
            tr("There is no forest to save: a context-free grammar must have parsed the input to the end."));
        return;
    }
    const QString path = QFileDialog::getSaveFileName(
        window_, tr("Save the forest as a grammar"),
        recording->run().isWeighted() ? "forest.pcfg" : "forest.cfg", tr("Grammars (*.cfg *.pcfg)"));
    if (path.isEmpty()) {
        return;
    }
    worker_.submit([recording, file = QFileInfo(path).filesystemFilePath()](const Worker::Job& job) {
        const auto result = forestAsGrammar(recording->run(), recording->forest(),
                                            ForestGrammar::mostFlatRules, job.budget());
        writeFileAtomically(file, writeNltkCfg(result.grammar));
    });
}

void FileCommands::saveWorksheet(const ExerciseKind& kind) {
    // Copies, because the run may change while the dialog is open.
    const auto grammar = session_.reading().grammar;
    const Task task = session_.task();
    const Setting current = session_.setting();
    if (!grammar || !task.input) {
        complain(window_, tr("A worksheet needs a grammar without errors, and a sentence."));
        return;
    }
    const QFileInfo file(chooseFileToSave(window_, tr("Save the worksheet; its solution is saved beside it"),
                                          QString::fromStdString(kind.name) + ".pdf",
                                          tr("PDF (*.pdf);;LaTeX (*.tex)")));
    const QFileInfo solution(file.path() + "/" + file.completeBaseName() + "-solution." + file.suffix());
    if (file.filePath().isEmpty() ||
        (solution.exists() && !confirm(window_, tr("Replace %1?").arg(solution.fileName())))) {
        return;
    }
    worksheetWriter_.submit([&kind, current, grammar, task, file, solution](const Worker::Job& job) {
        const Budget budget = job.budget(task.limits);
        const auto parser = parserFor(kind.settingFor(*grammar, current), grammar);
        Worksheet sheet = makeWorksheet(kind, std::make_shared<Recording>(*parser, *task.input, budget),
                                        *task.grammarText, Worksheet::usualQuestions, budget);
        for (const QFileInfo& each : {file, solution}) {
            writeFileAtomically(each.filesystemFilePath(),
                                writeWorksheet(sheet, each.fileName().toStdString()).bytes);
            sheet.showsSolution = true;
        }
    });
}

} // namespace chartwright
