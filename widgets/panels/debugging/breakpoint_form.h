// The user's breakpoints, and where the present run hits them.
#pragma once

#include "engine/diagnosis/breakpoints.h"
#include "widgets/model/cursor.h"
#include "widgets/model/worker.h"
#include "widgets/panels/options_form.h"

namespace chartwright {

class GrammarEditor;

/// Those on rules live in the editor's margin, and the others in this form.
class BreakpointForm : public OptionsForm {
    Q_OBJECT

public:
    BreakpointForm(Cursor* cursor, GrammarEditor* editor);

    Breakpoints breakpoints() const;
    void setBreakpoints(const Breakpoints& breakpoints);
    bool isBusy() const { return worker_.isBusy(); }

private:
    void findHits();

    Cursor* cursor_;
    GrammarEditor* editor_;
    Worker worker_;
};

} // namespace chartwright
