// A grammar without quotes reads whatever its author meant, for any run of characters is a word. This follows
// the habits of textbooks that are plain to see, and warns of the others.
#pragma once

#include "engine/formats/context_free/written_cfg.h"

namespace chartwright {

void readAsInTextbooks(WrittenCfg& file);

} // namespace chartwright
