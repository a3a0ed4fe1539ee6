; ---- The quantities that a stated bound can have. A logarithm is of at least 2, and log_phi 2 lies between the two factors.
(declare-const lg_n Real) (declare-const log_phi_n Real) (declare-const max_rank Real) (declare-const n Real)
(declare-const k Real) (declare-const h Real) (declare-const cost Real) (declare-const ranks Real)
(assert (and (>= lg_n 1.0) (<= (* 1.440420090412556 lg_n) log_phi_n (* 1.440420090412557 lg_n))
             (>= max_rank 1.0) (>= n 0.0) (>= k 0.0) (>= h 0.0) (>= cost 0.0) (>= ranks 0.0)))

