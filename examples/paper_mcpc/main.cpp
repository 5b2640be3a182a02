// Content placement by partitions (MCPC), against the optimum and against caching policies.

#include "figures.hpp"

int main(int argc, char** argv) {
  return papers::run(
      argc, argv,
      {"paper_mcpc", "Content placement by partitions",
       "He, Jiang, Yang and Westphal, \"MCPC: Improving In-Network Caching with Network Partitions\"."},
      [](papers::Paper& paper) {
        compare_with_optimum(paper);
        compare_with_policies(paper);
      });
}
