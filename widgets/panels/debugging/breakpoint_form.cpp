#include "widgets/panels/debugging/breakpoint_form.h"

#include "widgets/panels/editor/grammar_editor.h"

namespace chartwright {
namespace {

const ListOption breakItemsOption{
    "breakItems", "Stop at",
    "Categories and spans, such as NP [0,3] VP[1,5]. For a rule, click its line number."};
const FlagOption breakImprovementsOption{"breakImprovements", "Stop where a score improves", ""};

} // namespace

BreakpointForm::BreakpointForm(Cursor* cursor, GrammarEditor* editor) : cursor_(cursor), editor_(editor) {
    setBreakpoints({});
    connect(this, &OptionsForm::edited, this, &BreakpointForm::findHits);
    connect(editor_, &GrammarEditor::breakLinesChanged, this, &BreakpointForm::findHits);
    connect(cursor_, &Cursor::recordingChanged, this, &BreakpointForm::findHits);
}

Breakpoints BreakpointForm::breakpoints() const {
    return {editor_->breakLines(), values()[breakItemsOption], values()[breakImprovementsOption]};
}

void BreakpointForm::setBreakpoints(const Breakpoints& breakpoints) {
    setOptions(std::array<OptionSpec, 2>{breakItemsOption, breakImprovementsOption},
               Options()
                   .set(breakItemsOption, breakpoints.items)
                   .set(breakImprovementsOption, breakpoints.improvements));
    editor_->setBreakLines(breakpoints.lines);
    findHits();
}

void BreakpointForm::findHits() {
    worker_.cancel();
    cursor_->setHits({});
    if (const Breakpoints wanted = breakpoints(); cursor_->recording() && !wanted.empty()) {
        worker_.submit([this, wanted, recording = cursor_->recording()](const Worker::Job& job) {
            job.post([this, hits = hitsOf(*recording, wanted, job.budget())] { cursor_->setHits(hits); });
        });
    }
}

} // namespace chartwright
