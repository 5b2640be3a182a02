// The expected values are the papers' equations solved object by object in NumPy, and Icarus 0.8.1's
// formulas.
#include <cachenet/evaluate.hpp>
#include <cachenet/single_cache.hpp>

#include <catch2/catch.hpp>

#include <cmath>

using namespace cachenet;

namespace {
const ModelOptions published_anet{.name = ModelName::anet};
}

TEST_CASE("Che's approximation for one cache") {
  const SingleCache cache = evaluate_single_cache(Popularity::zipf(1'000'000, 1), 10'000);
  CHECK(cache.hit_ratio == Approx(0.5851380802582485).epsilon(1e-9));
  CHECK(*cache.characteristic_time == Approx(20649.747372183232).epsilon(1e-9));
}

TEST_CASE("equally popular objects have a closed form") {
  const SingleCache cache = evaluate_single_cache(Popularity::zipf(1'000'000'000'000, 0), 2.5e11);
  CHECK(cache.hit_ratio == Approx(0.25).epsilon(1e-12));
  CHECK(*cache.characteristic_time == Approx(-1e12 * std::log(0.75)).epsilon(1e-12));
  CHECK(evaluate_single_cache(Popularity::zipf(400, 0), 100, {.lru = LruApproximation::dan_towsley})
            .hit_ratio == Approx(0.25).epsilon(1e-12));
}

TEST_CASE("bursts make hits likelier than presence, and the occupancies fill the cache") {
  SingleCacheOptions options{.burstiness = 10};
  for (ObjectId object = 0; object < 300; ++object) options.objects.push_back(object);
  const Popularity popularity = Popularity::zipf(300, 0.8);
  const SingleCache cache = evaluate_single_cache(popularity, 40, options);
  double stored = 0;
  for (const ObjectId object : options.objects) {
    const double requests = popularity.probability(object) * *cache.characteristic_time;
    REQUIRE(cache.hit_probabilities[object] ==
            Approx(1 - (10 * std::exp(-10 * requests) + std::exp(-requests / 10)) / 11));
    REQUIRE(cache.hit_probabilities[object] > cache.occupancies[object]);
    stored += cache.occupancies[object];
  }
  CHECK(stored == Approx(40).epsilon(1e-8));
}

TEST_CASE("FIFO and fixed-probability admission in one cache") {
  Scenario scenario{.workload = Popularity::zipf(1'000'000, 1), .capacity = 10'000};
  const ModelOptions options{.name = GENERATE(ModelName::anet, ModelName::correlated)};
  scenario.policies = {.replacement = GENERATE(Replacement::fifo, Replacement::random)};
  CHECK(evaluate(scenario, options).hit_ratio() == Approx(0.5501743067141286).epsilon(1e-8));
  scenario.policies = {.admission = Admission::fixed, .probability = 0.1};
  CHECK(evaluate(scenario, options).hit_ratio() == Approx(0.6304907527034072).epsilon(1e-8));
}

TEST_CASE("anet on complete trees") {
  const Evaluation ternary = evaluate({Topology::tree(3, 5), Popularity::zipf(1'000'000, 1),
                                       NodeValues::by_level({100, 300, 1000, 0, 20000})},
                                      published_anet);
  CHECK(ternary.mean_hops == Approx(4.005518366234986).epsilon(1e-8));
  CHECK(ternary.origin_load == Approx(0.35762754085748216).epsilon(1e-8));
  CHECK(*ternary.nodes[0].hit_ratio == Approx(0.39798069887769316).epsilon(1e-8));
  CHECK(ternary.class_error <= 1e-8);

  const Evaluation bursty = evaluate(
      {Topology::tree(3, 4), {Popularity::zipf(10'000, 0.8), 10}, NodeValues::by_level({10, 20, 60, 300})},
      published_anet);
  CHECK(bursty.mean_hops == Approx(4.22991491001642).epsilon(1e-8));

  const Evaluation stack = evaluate({Topology::tree(2, 4), Popularity::zipf(10'000, 1), 60},
                                    {.lru = LruApproximation::dan_towsley});
  CHECK(stack.mean_hops == Approx(3.4142666497391594).epsilon(1e-8));
}

TEST_CASE("anet where a cache leaves its parent a steep stream") {
  const Evaluation result =
      evaluate({Topology::path(3), Popularity::zipf(5000, 1.7), NodeValues::by_level({8, 2000, 1500})},
               published_anet);
  CHECK(result.origin_load == Approx(0.001526995644084495).epsilon(1e-8));
  CHECK(*result.nodes[0].hit_ratio == Approx(0.38809991264613075).epsilon(1e-7));
}

TEST_CASE("anet and inrr on grids") {
  const Network large(Topology::grid(10, 10), {.clients = Clients::all()});
  CHECK(evaluate({large, Popularity::zipf(100'000, 1), 100}, published_anet).mean_hops ==
        Approx(7.122926998775549).epsilon(1e-8));

  const Network small(Topology::grid(5, 5), {.clients = Clients::all()});
  const Evaluation nearest = evaluate(
      {small, Popularity::zipf(5000, 1), 20, {.forwarding = Forwarding::nearest}}, {.name = ModelName::inrr});
  CHECK(nearest.converged());
  CHECK(nearest.origin_load == Approx(0.600858342492762).epsilon(1e-7));
  CHECK(*nearest.nodes[8].hit_ratio == Approx(0.1196177235348348).epsilon(1e-6));
}
