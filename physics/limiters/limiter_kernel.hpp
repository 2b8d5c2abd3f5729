#pragma once

// MUSCL reconstruction (Stefanski's thesis, 3.26 and 3.27) around any limiter. With differences b behind a cell and a
// ahead of it, the face value is the cell's plus w [(1 - kappa w) b + (1 + kappa w) a] / 4. A limiter is a struct with
//     static Lanes weight(b, a, epsilon)
// which gives w: 1 where b = a, and where both squares are far below epsilon.
#include "core/simd.hpp"
#include "physics/layout.hpp"
#include "physics/limiters/limiter.hpp"

namespace gusset {

enum class StencilKind { cells, faces, skewed_faces };

template <class Rule, StencilKind Form, LimiterJob::Tape Mode>
struct Muscl {
    /// It decides a quantity's threshold and bounds.
    enum class Kind { thermodynamic, velocity, carried, fraction };

    /// Radicals ahead of a flame, and the fringe of a plume, change by orders from cell to cell. No slope stands for
    /// that, and one that tries gives the equations several roots. So a trace falls to first order as the sum of its
    /// squared `differences` outgrows its own square, which in a resolved profile is a change of fourth order.
    ///
    /// With q that ratio, the slope is divided by 1 + q^2 / (1.5 + 1.5 q): by 2 where neighbours differ about twofold.
    /// Under a sharper fade a face hardly follows its own cell, and Newton's method is slow in a plume's fringe.
    GUSSET_INLINE static Lanes resolved(const Lanes& cell, const Lanes& differences) {
        constexpr double trace = 1e-3, nothing = 1e-12;  // mass fractions
        const Lanes own = cell * cell, change = differences + nothing * nothing, steepness = change * change;
        return 1.0 -
               trace * trace * steepness * reciprocal((steepness + 1.5 * own * (change + own)) * (own + trace * trace));
    }

    GUSSET_INLINE static Lanes weigh(const Lanes& behind, const Lanes& ahead, const Lanes& epsilon, double* tape) {
        const Lanes weight = Mode == LimiterJob::Tape::replay ? load(tape) : Rule::weight(behind, ahead, epsilon);
        if constexpr (Mode == LimiterJob::Tape::record) store(tape, weight);
        return weight;
    }

    template <Kind Of>
    GUSSET_INLINE static Lanes bounded(const Lanes& cell, const Lanes& value) {
        if constexpr (Of == Kind::velocity) return value;
        if constexpr (Of >= Kind::carried && Form == StencilKind::skewed_faces) {
            // A gradient brings in neighbours that may hold orders more, so the bounds act often and must be smooth.
            const Lanes step = value - cell, bound = select(step > 0.0, Lanes(2.0), Lanes(0.75)) * abs(cell);
            return cell + step * bound * reciprocal_root(bound * bound + step * step + 1e-200);
        }
        // A cell in a deep trough, or with none of a species, must not give away more than it holds. Monotone data
        // never reach the upper bound.
        return max(min(value, cell + (Of >= Kind::carried ? 2.0 * abs(cell) : cell)), 0.25 * cell);
    }

    struct Skew {
        Lanes reach, unlimited, shift;
    };
    GUSSET_INLINE static Skew skew_at(ConstRows skew, const double* shift, int at) {
        if constexpr (Form != StencilKind::skewed_faces) return {};
        return {load(skew[SkewRow::reach] + at), load(skew[SkewRow::unlimited] + at), load(shift + at)};
    }

    template <Kind Of>
    GUSSET_INLINE static Lanes face_value(const Lanes& cell, const Lanes& behind, const Lanes& ahead, Lanes epsilon,
                                          const Skew& skew, double kappa, double* tape) {
        // A gradient along the face counts as smooth, or the weight would be noise where it is the only one.
        if constexpr (Form == StencilKind::skewed_faces) epsilon += skew.shift * skew.shift;
        const Lanes weight = weigh(behind, ahead, epsilon, tape);
        Lanes step = weight * (0.25 * (ahead + behind) + (0.25 * kappa) * weight * (ahead - behind));
        Lanes differences = behind * behind + ahead * ahead;
        if constexpr (Form == StencilKind::skewed_faces) {
            // Turbulence has no fade of its own, so its bounds need the weight on all of its step.
            const Lanes share = Of == Kind::carried ? weight : weight + skew.unlimited * (1.0 - weight);
            step = skew.reach * step + share * skew.shift;
            differences += square(4.0 * skew.shift);  // it draws on neighbours across the stream
        }
        return bounded<Of>(cell, cell + (Of == Kind::fraction ? step * resolved(cell, differences) : step));
    }

    /// One row of a job, copied because the compiler must assume that a vector store changes anything behind a
    /// reference.
    template <Kind Of>
    struct Row {
        const double *far_left, *left, *right, *far_right, *left_heat, *right_heat, *left_shift, *right_shift;
        ConstRows left_skew, right_skew;
        double *left_out, *right_out, *tape;
        int rows;
        double kappa, scale;

        GUSSET_INLINE Row(const LimiterJob& job, const Stencil& stencil, int number)
            : far_left(stencil.far_left[number]),
              left(stencil.left[number]),
              right(stencil.right[number]),
              far_right(stencil.far_right[number]),
              left_heat(stencil.left[Layout::temperature]),
              right_heat(stencil.right[Layout::temperature]),
              left_shift(stencil.left_shift[number]),
              right_shift(stencil.right_shift[number]),
              left_skew(stencil.left_skew),
              right_skew(stencil.right_skew),
              left_out(job.left[number]),
              right_out(job.right[number]),
              tape(Mode == LimiterJob::Tape::off ? nullptr : job.tape + 2 * number * lane_count),
              rows(job.rows),
              kappa(job.kappa),
              scale(job.threshold * job.threshold * (Of == Kind::velocity ? job.gas_constant : 1.0)) {}

        GUSSET_INLINE Lanes epsilon(const Lanes& value, const double* temperature) const {
            if constexpr (Of == Kind::velocity) return scale * abs(load(temperature));
            // Carried quantities may be zero; these are the squares of less than any that matters.
            if constexpr (Of == Kind::carried) return scale * value * value + 1e-16;
            return Of == Kind::fraction ? scale * value * value + 1e-24 : scale * value * value;
        }
        GUSSET_INLINE double* tape_at(int at) const { return tape ? tape + 2 * at * rows : nullptr; }

        /// A limiter is symmetric, so one weight serves both of a cell's faces. Each weight is a long chain of
        /// operations, so `Count` vectors of cells go in step.
        template <int Count>
        GUSSET_INLINE void cells(int first) const {
            Lanes own[Count], behind[Count], ahead[Count], weight[Count];
#pragma GCC unroll 2
            for (int k = 0, at = first; k < Count; ++k, at += lane_count) {
                own[k] = load(left + at);
                behind[k] = own[k] - load(far_left + at);
                ahead[k] = load(right + at) - own[k];
                weight[k] = weigh(behind[k], ahead[k], epsilon(own[k], left_heat + at), tape_at(at));
            }
#pragma GCC unroll 2
            for (int k = 0, at = first; k < Count; ++k, at += lane_count) {
                const Lanes bend = kappa * (ahead[k] - behind[k]), sum = ahead[k] + behind[k];
                Lanes quarter = 0.25 * weight[k];
                if constexpr (Of == Kind::fraction)
                    quarter *= resolved(own[k], behind[k] * behind[k] + ahead[k] * ahead[k]);
                store(left_out + at, bounded<Of>(own[k], own[k] + quarter * (weight[k] * bend + sum)));
                store(right_out + at, bounded<Of>(own[k], own[k] + quarter * (weight[k] * bend - sum)));
            }
        }

        GUSSET_INLINE void faces(int at) const {
            const Lanes l = load(left + at), r = load(right + at), across = r - l;
            const Lanes left_value = face_value<Of>(l, l - load(far_left + at), across, epsilon(l, left_heat + at),
                                                    skew_at(left_skew, left_shift, at), kappa, tape_at(at));
            const Lanes right_value =
                face_value<Of>(r, r - load(far_right + at), -across, epsilon(r, right_heat + at),
                               skew_at(right_skew, right_shift, at), kappa, tape ? tape_at(at) + lane_count : tape);
            store(left_out + at, left_value);
            store(right_out + at, right_value);
        }
    };

    template <Kind Of>
    GUSSET_INLINE static void row(const LimiterJob& job, int number, const double*& upcoming) {
        const Row<Of> values(job, job.stencil, number);
        constexpr int step = Form == StencilKind::cells ? 2 * lane_count : lane_count;
        const int count = job.count;
        int at = 0;
        for (; at + step - lane_count < count; at += step, upcoming += 2 * lane_count) {
            __builtin_prefetch(upcoming);
            __builtin_prefetch(upcoming + lane_count);
            // The cells ahead may be in a plane that has not been read yet.
            if constexpr (Form == StencilKind::cells) __builtin_prefetch(values.right + at + batch_size);
            Form == StencilKind::cells ? values.template cells<2>(at) : values.faces(at);
        }
        if (Form == StencilKind::cells && at < count) values.template cells<1>(at);
    }

    static void run(const LimiterJob& job) {
        const double* upcoming = job.stencil.upcoming ? job.stencil.upcoming : job.left[0];
        int number = 0;
        for (; number < Layout::velocity; ++number) row<Kind::thermodynamic>(job, number, upcoming);
        for (; number < Layout::velocity + job.dimension; ++number) row<Kind::velocity>(job, number, upcoming);
        for (const int end = number + job.fractions; number < end; ++number) row<Kind::fraction>(job, number, upcoming);
        for (; number < job.rows; ++number) row<Kind::carried>(job, number, upcoming);
    }
};

template <class Rule, StencilKind Form>
void limit_with_tape(const LimiterJob& job) {
    using Tape = LimiterJob::Tape;
    if (job.mode == Tape::off) return Muscl<Rule, Form, Tape::off>::run(job);
    job.mode == Tape::record ? Muscl<Rule, Form, Tape::record>::run(job) : Muscl<Rule, Form, Tape::replay>::run(job);
}

template <class Rule>
void limiter_kernel(const LimiterJob& job) {
    if (!job.stencil.far_right) return limit_with_tape<Rule, StencilKind::cells>(job);
    job.stencil.left_skew ? limit_with_tape<Rule, StencilKind::skewed_faces>(job)
                          : limit_with_tape<Rule, StencilKind::faces>(job);
}

}  // namespace gusset
