// What "best" means, and how scores are shown to people.
#pragma once

#include <span>
#include <string>

namespace chartwright {

enum class Scoring {
    probability, ///< the weights multiply, and the highest product wins
    cost,        ///< the weights add, and the least sum wins
    nodes,       ///< the weights are ignored, and the tree with the fewest inner nodes wins
};

/// A rule's weight. The logarithm is exact even where the value underflows.
struct Weight {
    double value = 1;
    double log = 0;

    static Weight of(double value);
    static Weight fromLog(double log);
};

/// The log weight that hypergraphs store for a rule. A cost c is stored as -c.
double logWeightOf(Weight weight, Scoring scoring);

/// The same in every locale. `digits` is the number of significant ones; 0 means all that are needed to read
/// the number back.
std::string formatNumber(double value, int digits = 0);

/// A log weight in the user's terms: "0.0125" or "3.2e-480" for a probability, "7" for a cost.
std::string formatScore(double logWeight, Scoring scoring, int digits = 3);

/// "0.5 × 0.2 = 0.1", or "2 + 1 = 3" for costs.
std::string formatProduct(std::span<const double> logWeights, Scoring scoring);

/// "probability", "cost" or "nodes".
std::string nameOf(Scoring scoring);

/// "12,345" from "12345".
std::string groupDigits(std::string digits);
inline std::string groupDigits(std::size_t number) {
    return groupDigits(std::to_string(number));
}

/// "1 item", "2,085 items". The plural is the singular with an s unless it is given.
std::string counted(std::size_t count, const std::string& singular, const std::string& plural = {});

} // namespace chartwright
