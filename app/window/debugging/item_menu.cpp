#include "app/window/debugging/item_menu.h"

#include "engine/deduction/results/item_names.h"
#include "widgets/figures/view_options.h"
#include "widgets/panels/controls.h"
#include "widgets/panels/debugging/breakpoint_form.h"
#include "widgets/panels/views/pane_group.h"

#include <QApplication>
#include <QClipboard>

namespace chartwright {
namespace {

/// The list without the entry if it has it, and else with it.
std::string toggled(const std::string& list, const std::string& entry) {
    std::vector<std::string> entries = splitItemList(list);
    if (std::erase(entries, entry) == 0) {
        entries.push_back(entry);
    }
    return joined(entries, " ");
}

bool isListed(const std::string& list, const std::string& entry) {
    return std::ranges::count(splitItemList(list), entry) > 0;
}

bool canNarrow(const View* view) {
    return view != nullptr && view->offers(collapseOption) && view->offers(rootOption);
}

} // namespace

ItemMenu::ItemMenu(ItemId item, ViewPane* pane, Session& session, const PaneGroup& panes,
                   BreakpointForm* breakpoints)
    : QMenu(pane) {
    setAttribute(Qt::WA_DeleteOnClose);
    connect(&session.cursor(), &Cursor::recordingChanged, this, &QWidget::close);
    const Run& run = pane->recording()->run();
    const std::string name = run.nameOf(item).text();
    const std::string entry = listEntryFor(run, item);
    const bool isConstituent = run.kindOf(item) == ItemKind::constituent;
    const QString title = QString::fromStdString(name);
    addAction(fontMetrics().elidedText(title.simplified(), Qt::ElideMiddle, 320).replace('&', "&&"))
        ->setEnabled(false);
    addSeparator();

    const std::vector<SourceRange> rules = session.rulesOf(*pane->recording(), item);
    add(tr("Go to its &rule"), !rules.empty(), [this, rules] { emit ruleChosen(rules.front().begin); });
    const StepNo step = run.trace().discoveredAt(item);
    add(tr("Go to its &step"), step != never, [&session, step] { session.cursor().moveTo(step); });
    addSeparator();
    for (const auto& [text, kind] :
         {std::pair{tr("Re&quire"), Constraint::require}, {tr("Ba&n"), Constraint::ban}}) {
        const Constraint constraint{kind, name};
        const bool holds = std::ranges::count(session.constraints(), constraint) > 0;
        QAction* action =
            add(text, run.kindOf(item) != ItemKind::partial, [this, &session, constraint, holds] {
                std::vector<Constraint> others = session.constraints();
                std::erase(others, constraint);
                emit viewWanted("why");
                holds ? session.setConstraints(others) : session.constrain(constraint);
            });
        action->setCheckable(true);
        action->setChecked(holds);
    }
    addBreakpoint(entry, breakpoints);
    addSeparator();
    // From a view that cannot be narrowed, they act on the parses.
    addNarrowing(isConstituent ? entry : "", canNarrow(pane->view()) ? pane : panes[Place::result]);
    addSeparator();
    add(tr("&Copy"), true, [title] { QApplication::clipboard()->setText(title); });
}

QAction* ItemMenu::add(const QString& text, bool isEnabled, std::function<void()> slot) {
    QAction* action = addEntry(*this, text, std::move(slot));
    action->setEnabled(isEnabled);
    return action;
}

void ItemMenu::addBreakpoint(const std::string& entry, BreakpointForm* breakpoints) {
    QAction* action = add(tr("&Break here"), !entry.empty(), [entry, breakpoints] {
        Breakpoints changed = breakpoints->breakpoints();
        changed.items = toggled(changed.items, entry);
        breakpoints->setBreakpoints(changed);
    });
    action->setCheckable(true);
    action->setChecked(isListed(breakpoints->breakpoints().items, entry));
}

void ItemMenu::addNarrowing(const std::string& entry, ViewPane* pane) {
    const auto first = std::ranges::find_if(pane->offered(), canNarrow);
    if (first == pane->offered().end()) {
        return;
    }
    const View* view = canNarrow(pane->view()) ? pane->view() : *first;
    const Options options = pane->optionsOf(*view);
    const auto set = [this, pane, view](const ListOption& option, const std::string& value) {
        return [this, pane, view, change = Options().set(option, value)] {
            pane->updateViewOptions(*view, change);
            emit viewWanted(view->name);
        };
    };
    const std::string collapsed = options[collapseOption];
    add(isListed(collapsed, entry) ? tr("&Expand") : tr("Co&llapse"), !entry.empty(),
        set(collapseOption, toggled(collapsed, entry)));
    add(tr("Show &only this"), !entry.empty() && options[rootOption] != entry, set(rootOption, entry));
    if (!collapsed.empty()) {
        add(tr("Expand &all"), true, set(collapseOption, ""));
    }
    if (options.has(rootOption)) {
        add(tr("Show the &whole parse"), true, set(rootOption, ""));
    }
}

} // namespace chartwright
