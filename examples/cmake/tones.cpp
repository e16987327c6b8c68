// Finds a tone of 10 cycles, at each size.

#include <algorithm>
#include <cmath>
#include <complex>
#include <iostream>
#include <memory>
#include <vector>

#include "spectra.h"

using Bin = std::complex<float>;

int main() {
  for (size_t n : {256, 1000, 4096}) {
    const std::unique_ptr<spectra_plan, decltype(&spectra_free)> plan(spectra_new(n), spectra_free);
    if (!plan) return 1;
    std::vector<float> samples(n);
    for (size_t j = 0; j < n; j++) samples[j] = std::cos(2 * std::acos(-1.0) * 10 * j / n);

    // An array of std::complex is laid out as re, im, re, im.
    std::vector<Bin> bins(n / 2 + 1);
    spectra_run(plan.get(), samples.data(), reinterpret_cast<float *>(bins.data()));

    const auto peak = std::max_element(bins.begin(), bins.end(),
                                       [](Bin a, Bin b) { return std::abs(a) < std::abs(b); });
    std::cout << "C++, " << n << " samples: bin " << peak - bins.begin() << " has "
              << std::lround(std::abs(*peak)) << "\n";
  }
}
