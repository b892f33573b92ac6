// Prices every merged flow on every path and date with QuantLib's Hull-White bonds, and prints the time that took.
// It reads a JSON array: a, sigma, the counts of paths, dates and flows, the dates, and each flow's time and value.
#include <chrono>
#include <iostream>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <random>

using namespace QuantLib;

static double next() {
  char separator;
  double value;
  std::cin >> separator >> value;
  return value;
}

int main() {
  const double a = next(), sigma = next();
  const int paths = next();
  std::vector<double> dates(next()), times(next()), values(times.size());
  for (double& date : dates) date = next();
  for (size_t i = 0; i < times.size(); i++) times[i] = next(), values[i] = next();

  // The values are present values already, so the curve is flat at zero, which is also QuantLib's quickest.
  Handle<YieldTermStructure> curve(ext::make_shared<FlatForward>(Date(17, March, 2026), 0.0, Actual365Fixed()));
  HullWhite model(curve, a, sigma);
  const auto dynamics = model.dynamics();
  std::mt19937 bits(1);
  std::normal_distribution<> normal;

  const auto start = std::chrono::steady_clock::now();
  double exposure = 0;
  for (int path = 0; path < paths; path++) {
    double x = 0, before = 0;
    for (const double t : dates) {
      x = dynamics->process()->evolve(before, x, t - before, normal(bits));
      const double rate = dynamics->shortRate(t, x);
      double value = 0;
      for (size_t i = 0; i < times.size(); i++)
        if (times[i] > t) value += values[i] * model.discountBond(t, times[i], rate);
      exposure += std::max(value, 0.0);
      before = t;
    }
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << "{\"seconds\": " << taken.count() << ", \"exposure\": " << exposure << "}";
}
