; ---- The rules of the one-tree heap. A subtree is known by its rank, which is -1 if it is missing or an unfair loser.
(define-fun rank-of ((a Int) (b Int)) Int (+ (ite (> a b) a b) (ite (and (< (- a b) 2) (< (- b a) 2)) 1 0)))
(define-fun diff ((d Int)) Int (ite (> d 3) 3 d))
(define-fun fair ((a Int) (b Int)) Real
  (+ (weight false false (diff (- (rank-of a b) a)) (diff (- (rank-of a b) b)) 0 0)
     (* per-rank (to_real (- (* 2 (rank-of a b)) a b 2)))))
(define-fun unfair () Real (weight false false 0 0 0 0))
(define-fun root () Real (weight true false 1 0 0 0))

; Three subtrees of any rank. bk is 0 at the bottom of a path, and 2 above a node of it.
(declare-const a Int) (declare-const b Int) (declare-const s Int) (declare-const bk Int)
(assert (and (>= a (- 1)) (>= b (- 1)) (>= s (- 1)) (or (= bk 2) (and (= bk 0) (= b (- 1))))))

(echo "no potential is negative")
(push 1) (assert (not (and (>= (fair a b) 0.0) (>= unfair 0.0) (>= root 0.0))))
(check-sat) (pop 1)

; ---- Key decrease. The subtree that the walk has come through had rank a and has rank b. A label includes the
; slack that the fall adds to the parent.
(define-fun falls ((old Int) (new Int) (so-far Real)) Bool
  (and (decrease-arises new 2 2 (- old new) true false false)
       (<= (+ so-far (* per-rank (to_real (- old new)))) (decrease-label new 2 2 (- old new) true false false))))
(define-fun walking () Bool (decrease-arises b 2 2 (- a b) true false false))
(define-fun paid () Real (+ (decrease-label b 2 2 (- a b) true false false) (- price-step (* per-rank (to_real (- a b))))))
(define-fun goes-on ((old Int) (new Int) (so-far Real)) Bool (ite (< new old) (falls old new so-far) (<= so-far decrease-constant)))

(echo "key decrease: the cut and the unfair match")
(push 1) (assert (not (falls (rank-of a b) b (+ price-decrease (- unfair (fair a b))))))
(check-sat) (pop 1)

(echo "key decrease: up through an ordered child")
(push 1) (assert walking) (assert (not (goes-on (rank-of a s) (rank-of b s) (+ paid (- (fair b s) (fair a s))))))
(check-sat) (pop 1)

(echo "key decrease: up through an unordered child")
(push 1) (assert walking) (assert (not (goes-on (rank-of s a) (rank-of s b) (+ paid (- (fair s b) (fair s a))))))
(check-sat) (pop 1)

(echo "key decrease: the root or an unfair loser")
(push 1) (assert walking) (assert (> paid decrease-constant))
(check-sat) (pop 1)

; ---- The next node up the path, above b. If p, it is an unfair loser, and else its ordered child has rank a.
(declare-const p Bool)
(define-fun is-unfair () Bool (and p (= b (- 1))))
(define-fun y () Int (ite is-unfair (- 1) (rank-of a b)))
(define-fun had () Real (ite is-unfair unfair (fair a b)))
(define-fun climb () Real (to_real (- y b)))

(echo "disassembly: the bottom, a node of the path, and the root")
(push 1) (assert (not (and
  (disassembly-arises (- 1) 0 0 0 false false false) (<= 0.0 (disassembly-label (- 1) 0 0 0 false false false))
  (=> (disassembly-arises b bk bk 0 false false false) (let ((so-far (disassembly-label b bk bk 0 false false false))) (and
    (disassembly-arises y 2 2 0 false false false)
    (<= (+ so-far (- root had (* disassembly-slope climb))) (disassembly-label y 2 2 0 false false false))
    (<= (- so-far root) disassembly-constant)))))))
(check-sat) (pop 1)

; ---- A delete-min. Every tree but the last winner ends as a loser, and the unfair ones are fewer than the ranks in use.
(define-fun unfair-extra () Real bucket-any)
(define-fun fair-loser () Real bucket-one-one)
(define-fun last-root () Real bucket-other)
(define-fun each-tree () Real (+ price-tree price-match fair-loser))
(define-fun at-the-end () Real (- (+ price-deletion last-root) price-match fair-loser unfair-extra))

(echo "matches: the charges cover every loser and the last root")
(push 1) (assert (not (and (<= (fair a a) fair-loser) (<= unfair (+ fair-loser unfair-extra)) (<= root last-root)
                           (<= 0.0 unfair-extra delete-min-slope))))
(check-sat) (pop 1)

(echo "delete-min: the empty heap, the bottom, a node of the path, and the root")
(push 1) (assert (not (and covers-no-tree
  (delete-min-arises (- 1) 0 0 0 false false false) (<= 0.0 (delete-min-label (- 1) 0 0 0 false false false))
  (=> (delete-min-arises b bk bk 0 false false false) (let ((so-far (delete-min-label b bk bk 0 false false false))) (and
    (delete-min-arises y 2 2 0 false false false)
    (<= (+ so-far (- each-tree had) (* (- unfair-extra delete-min-slope) climb)) (delete-min-label y 2 2 0 false false false))
    (or (= bk 0) (<= (+ so-far (- at-the-end root)) delete-min-constant))))))))
(check-sat) (pop 1)

; ---- The size lemma. (least r) is F(r+3): the fewest items of a half tree whose child has rank r.
(declare-fun least (Int) Int)
(define-fun recurs ((r Int)) Bool (= (least (+ r 1)) (+ (least r) (least (- r 1)))))

(echo "sizes: a half tree has as many items as the two that it splits into")
(push 1) (assert (and (recurs a) (recurs b) (>= (least a) 1) (>= (least b) 1) (<= (least (- a 1)) (least a))))
(assert (> (least (rank-of a b)) (+ (least a) (least b))))
(check-sat) (pop 1)

; ---- An insert or a meld plays one unfair match, unless a heap is empty.
(declare-const plays Bool)
(define-fun meld-matches () Real (ite plays 1.0 0.0))
(define-fun meld-change () Real (ite plays (- unfair root) 0.0))
(define-fun insert-matches () Real meld-matches)
(define-fun insert-change () Real (+ root meld-change))
