// Meshes point sets with CGAL for cgal.rs, which builds and starts this program.
//
// In:  a 64-bit count, then x, y and z of each point as doubles; any number of times.
// Out: a line for each set, with the thread's CPU seconds and the fingerprint of the mesh.

#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Mesh = CGAL::Delaunay_triangulation_3<Kernel>;

static double thread_seconds() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

static uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15;
    return bits ^ bits >> 29;
}

// The same sum as `fingerprint` in cgal.rs.
static uint64_t fingerprint(const Mesh& mesh) {
    uint64_t total = 0;
    for (auto cell : mesh.finite_cell_handles()) {
        uint64_t corners = 0;
        for (int corner = 0; corner < 4; ++corner) {
            uint64_t hash = 0, bits;
            for (int axis = 0; axis < 3; ++axis) {
                double value = cell->vertex(corner)->point()[axis] + 0.0;
                std::memcpy(&bits, &value, sizeof bits);
                hash = mix(hash ^ bits);
            }
            corners += hash;
        }
        total += mix(corners);
    }
    return total;
}

int main() {
    uint64_t count;
    while (std::fread(&count, sizeof count, 1, stdin) == 1) {
        std::vector<Kernel::Point_3> points;
        for (double xyz[3]; points.size() < count;) {
            if (std::fread(xyz, sizeof xyz, 1, stdin) != 1) return 1;
            points.emplace_back(xyz[0], xyz[1], xyz[2]);
        }
        // Given a range, CGAL sorts it in space first: its fastest way on one thread.
        double start = thread_seconds();
        Mesh mesh(points.begin(), points.end());
        double seconds = thread_seconds() - start;
        std::printf("%.9f %" PRIu64 "\n", seconds, fingerprint(mesh));
        std::fflush(stdout);
    }
}
