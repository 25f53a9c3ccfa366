// The user's breakpoints, and where the present run hits them.
#pragma once

#include "engine/diagnosis/breakpoints.h"
#include "widgets/panels/cursor.h"
#include "widgets/panels/worker.h"

class QToolButton;

namespace chartwright {

class GrammarEditor;
class OptionsForm;

/// Those on rules live in the editor's margin, and the others in a form that the button opens.
class BreakpointKeeper : public QObject {
    Q_OBJECT

public:
    BreakpointKeeper(Cursor* cursor, GrammarEditor* editor, QToolButton* button);

    Breakpoints breakpoints() const;
    void setBreakpoints(const Breakpoints& breakpoints);
    bool isBusy() const { return worker_.isBusy(); }

private:
    void findHits();

    Cursor* cursor_;
    GrammarEditor* editor_;
    OptionsForm* form_;
    Worker worker_;
};

} // namespace chartwright
