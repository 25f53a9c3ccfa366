// The manual, the legend and the list of keys, each in a window that may stay open.
#pragma once

class QMainWindow;

namespace chartwright {

void showManual(QMainWindow& window);
void showLegend(QMainWindow& window);
/// It lists the shortcuts of the window's menus, and the keys that no menu has.
void showShortcuts(QMainWindow& window);

} // namespace chartwright
