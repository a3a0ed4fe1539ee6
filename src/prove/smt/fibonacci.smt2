; ---- The rules of a Fibonacci heap. A child, marked if p, becomes a root, and its parent's rank falls by 1.
(declare-const p Bool)
(assert (=> p cascades))
(define-fun root () Real (weight true false))
(define-fun release ((marked Bool)) Real (- root (weight false marked) per-rank))
(define-fun match-change () Real (- (release false)))
(define-fun can-match () Bool true)

(echo "no potential is negative")
(push 1) (assert (not (and (>= root 0.0) (>= (weight false p) 0.0) (>= per-rank 0.0))))
(check-sat) (pop 1)

; ---- Key decrease. Its one state is that a node has just been cut.
(define-fun after-a-cut () Real (decrease-label (- 1) 2 2 0 false false false))

(echo "key decrease: the first cut, a further cut, a new mark, and the root")
(push 1) (assert (not (and (decrease-arises (- 1) 2 2 0 false false false)
  (<= (+ price-decrease price-step (release p)) after-a-cut)
  (=> cascades (<= (+ price-step (release true)) 0.0))
  (=> cascades (<= (+ after-a-cut (- (weight false true) (weight false false))) decrease-constant))
  (<= after-a-cut decrease-constant))))
(check-sat) (pop 1)

; ---- The deleted root has released b + 1 children.
(declare-const b Int)
(assert (>= b (- 1)))

(echo "disassembly: no child, one more child, and the root")
(push 1) (assert (not (and
  (disassembly-arises (- 1) 2 2 0 false false false) (<= 0.0 (disassembly-label (- 1) 2 2 0 false false false))
  (=> (disassembly-arises b 2 2 0 false false false) (let ((so-far (disassembly-label b 2 2 0 false false false))) (and
    (disassembly-arises (+ b 1) 2 2 0 false false false)
    (<= (+ so-far (- (release p) disassembly-slope)) (disassembly-label (+ b 1) 2 2 0 false false false))
    (<= (- so-far root) disassembly-constant)))))))
(check-sat) (pop 1)

(echo "matches: a link pays for its loser's tree, and a charge for the one tree that is left at a rank")
(push 1) (assert (not (and (<= (+ price-tree price-match match-change) 0.0) (<= price-tree bucket-any delete-min-slope))))
(check-sat) (pop 1)

(echo "delete-min: the empty heap, no child, one more child, and the root")
(push 1) (assert (not (and covers-no-tree (or cascades (= delete-min-slope 0.0))
  (delete-min-arises (- 1) 2 2 0 false false false) (<= 0.0 (delete-min-label (- 1) 2 2 0 false false false))
  (=> (delete-min-arises b 2 2 0 false false false) (let ((so-far (delete-min-label b 2 2 0 false false false))) (and
    (delete-min-arises (+ b 1) 2 2 0 false false false)
    (<= (+ so-far (release p) (- bucket-any delete-min-slope)) (delete-min-label (+ b 1) 2 2 0 false false false))
    (<= (+ so-far (- price-deletion root)) delete-min-constant)))))))
(check-sat) (pop 1)

; ---- The size lemma, which needs cascades. (least r) is F(r+2): the fewest items of a tree of rank r.
(declare-fun least (Int) Int)
(declare-const child-rank Int) (declare-const older-siblings Int) (declare-const rank-at-link Int)

(echo "sizes: a tree has the items of its latest child, which has lost one child if it is marked, and of the rest")
(push 1) (assert (and cascades (<= 0 older-siblings rank-at-link) (>= child-rank (- rank-at-link (ite p 1 0)))))
(assert (= (least (+ older-siblings 1)) (+ (least older-siblings) (least (- older-siblings 1)))))
(assert (=> (<= (- older-siblings 1) child-rank) (<= (least (- older-siblings 1)) (least child-rank))))
(assert (> (least (+ older-siblings 1)) (+ (least older-siblings) (least child-rank))))
(check-sat) (pop 1)

; ---- An insert adds a root, and neither it nor a meld links any.
(define-fun meld-matches () Real 0.0)
(define-fun meld-change () Real 0.0)
(define-fun insert-matches () Real 0.0)
(define-fun insert-change () Real root)
