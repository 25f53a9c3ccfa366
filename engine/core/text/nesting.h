// Readers that recurse make one of these at each level, so that no text can exhaust the stack.
#pragma once

#include "engine/core/limits.h"
#include "engine/core/scoring.h"
#include "engine/core/text/scanner.h"

namespace chartwright {

class Nesting {
public:
    /// Throws SyntaxError if `depth` is at the limit.
    Nesting(std::size_t& depth, SourcePosition where) : depth_(&depth) {
        if (depth >= processLimits().depth) {
            throw SyntaxError({where, where}, "this is nested more than " +
                                                  counted(processLimits().depth, "level") +
                                                  " deep; raise the limit with --max-depth");
        }
        ++depth;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --*depth_; }

private:
    std::size_t* depth_;
};

} // namespace chartwright
