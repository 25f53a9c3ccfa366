#include "app/window/breakpoint_keeper.h"

#include "widgets/panels/editor/grammar_editor.h"
#include "widgets/panels/options_form.h"

namespace chartwright {

BreakpointKeeper::BreakpointKeeper(Cursor* cursor, GrammarEditor* editor, QToolButton* button)
    : cursor_(cursor), editor_(editor), form_(new OptionsForm) {
    form_->popUpFrom(button);
    setBreakpoints({});
    connect(form_, &OptionsForm::edited, this, &BreakpointKeeper::findHits);
    connect(editor_, &GrammarEditor::breakLinesChanged, this, &BreakpointKeeper::findHits);
    connect(cursor_, &Cursor::recordingChanged, this, &BreakpointKeeper::findHits);
}

Breakpoints BreakpointKeeper::breakpoints() const {
    return {editor_->breakLines(), form_->given().text("breakItems"),
            form_->given().flag("breakImprovements")};
}

void BreakpointKeeper::setBreakpoints(const Breakpoints& breakpoints) {
    static const std::vector<OptionSpec> specs{
        {"breakItems", "Stop at",
         "Categories and spans, such as NP [0,3] VP[1,5]. For a rule, click its line number.",
         OptionType::list},
        {"breakImprovements", "Stop where a score improves", "", OptionType::flag, "off"}};
    form_->setOptions(specs, {{"breakItems", breakpoints.items},
                              {"breakImprovements", breakpoints.improvements ? "on" : "off"}});
    editor_->setBreakLines(breakpoints.lines);
    findHits();
}

void BreakpointKeeper::findHits() {
    worker_.cancel();
    cursor_->setHits({});
    if (const Breakpoints wanted = breakpoints(); cursor_->recording() && !wanted.empty()) {
        worker_.submit([this, wanted, recording = cursor_->recording()](const Worker::Line& line) {
            line.post([this, hits = hitsOf(*recording, wanted, Budget({}, line.stop()))] {
                cursor_->setHits(hits);
            });
        });
    }
}

} // namespace chartwright
