// Recognising scores that are evenly spaced but for rounding.
#pragma once

#include "statistic/score_table.h"

namespace wranktest {

// The largest step of which all differences between scores are whole multiples, or 0 if the
// scores would span more than a million steps.
double lattice_step(View<double> scores);

// The spacing of the values of a linear statistic, or 0 if they are not on such a lattice.
double lattice_step(const ScoreTable& table);

}  // namespace wranktest
