;; The complex functions, where a flonum does not hold the argument, a step on the way, or all of
;; the result. The values were computed with mpmath at 9,000 bits, and rounded to 14 digits.
(import (chezscheme) (check) (near))

(define huge (expt 10 400))
(define tiny (/ huge))

;;; Real arguments near overflow, and near 1

(expect-near (asinh -1.7e308) -710.41998407379)
(expect-near (acosh 1e200) 461.21016577937)
(expect-near (acosh 1.0000000000001) 4.4703483581543e-7)
(expect-near (atanh -0.9999999999999) -15.313221246314)
(expect-near (sinh 710.4) 1.6663642832806e308)

;;; Real arguments whose result is not real. A cut is reached counterclockwise

(expect-near (asin 1.7e308) 1.5707963267949-710.41998407379i)
(expect-near (asin -2) -1.5707963267949+1.3169578969248i)
(expect-near (acos 1.7e308) 0.0+710.41998407379i)
(expect-near (acos -2) 3.1415926535898-1.3169578969248i)
(expect-near (acosh -1e200) 461.21016577937+3.1415926535898i)
(expect-near (acosh 0.5) 0.0+1.0471975511966i)
(expect-near (atanh 1e200) 1e-200-1.5707963267949i)
(expect-near (atanh -2) -0.54930614433405+1.5707963267949i)
(expect-near (asinh +2i) 1.3169578969248+1.5707963267949i)
(expect-near (asinh -2i) -1.3169578969248-1.5707963267949i)
(expect-near (atan +2i) 1.5707963267949+0.54930614433405i)
(expect-near (atan -2i) -1.5707963267949-0.54930614433405i)
(expect-near (log -5e-324) -744.44007192138+3.1415926535898i)
(expect-near (sqrt -5e-324) 0.0+2.2227587494851e-162i)

;;; Exact arguments that no flonum is near

(expect-near (log (- huge)) 921.03403719762+3.1415926535898i)
(expect-near (log (make-rectangular tiny tiny)) -920.68746360734+0.78539816339745i)
(expect-near (sqrt #e1e700+1e600i) +inf.0+5e249i)
(expect-near (asin huge) 1.5707963267949-921.72718437818i)
(expect-near (acos (- huge)) 3.1415926535898-921.72718437818i)
(expect-near (asinh huge) 921.72718437818)
(expect-near (acosh huge) 921.72718437818)
(expect-near (atanh huge) 0.0-1.5707963267949i)
(expect-near (atan (make-rectangular 1 huge)) 1.5707963267949+0.0i)
(expect-near (asinh (make-rectangular huge huge)) 922.07375796846+0.78539816339745i)
(expect-near (exp (make-rectangular 1000 tiny)) +inf.0+1.970071114017e34i)
(expect-near (cosh (make-rectangular 1000 tiny)) +inf.0+9.8503555700852e33i)
(expect-near (* #e1e400+1e400i 1e-300+2e-300i) -1e100+3e100i)
(expect-near (/ 1e300+2e300i #e1e400+1e400i) 1.5e-100+5e-101i)
(expect-near (/ huge 1e300+2e300i) 2e99-4e99i)
(expect-near (make-polar huge 1e-200) +inf.0+1e200i)
(expect-near (make-polar 1e300 tiny) 1e300+1e-100i)
(expect-near (magnitude #e1e200+1e200i) 1.4142135623731e200)
(expect-near (angle #e1e400+2e400i) 1.1071487177941)

;;; Exact arguments that rounding would put at 1, or elsewhere on the circle

(expect-near (log (+ 1 #e1e-30)) 1e-30)
(expect-near (log (+ 1 #e1e-30) 10) 4.3429448190325e-31)
(expect-near (log 3/5+4/5i) 0.0+0.92729521800161i)
(expect-near (acos (- 1 #e1e-30)) 1.4142135623731e-15)
(expect-near (asin (+ 1 #e1e-30)) 1.5707963267949-1.4142135623731e-15i)
(expect-near (acosh (+ 1 tiny)) 1.4142135623731e-200)
(expect-near (atanh (- 1 tiny)) 460.86359218909)
(expect-near (expt (+ 1 #e1e-30) 1e30) 2.718281828459)
(expect-near (sin #e1e23) 0.70114063986108)
(expect-near (cos huge) -0.054049970102391)
(expect-near (tan (- huge)) -18.47435308644)
(expect-near (exp (make-rectangular 1 huge)) -0.14692305155808-2.7143083310213i)
(expect-near (make-polar 2 huge) -0.10809994020478-1.9970764639662i)

;;; Powers, and logarithms to a base

(expect-near (expt -4.0 0.5) 0.0+2.0i)
(expect-near (expt -1e300 -1/3) 5e-101-8.6602540378444e-101i)
(expect-near (expt -1e160+1e-100i 0.5) 5e-181+1e80i)
(expect-near (expt 1e200+1e200i 4) -inf.0+0.0i)
(expect-near (expt 1e100+2e100i -3) -8.8e-302+1.6e-302i)
(expect-near (expt 1e300+1e-10i 1.25) +inf.0+1.25e65i)
(expect-near (expt 0.0+1.0i (+ huge 3)) 0.0-1.0i)
(expect-near (expt 0.6+0.8i 1/3) 0.95260822182206+0.30419989434091i)
(expect-near (expt (- huge) 1/3) 1.0772173450159e133+1.8657951723621e133i)
(expect-near (expt 1.7e308+1.7e308i 0.5-0.25i) 6.8995603059271e153-1.7562632084164e154i)
(expect-near (expt 5e-324+5e-324i +i) -0.40773962569384-0.2040293459035i)
(expect-near (log -8 2) 3.0+4.5323601418272i)
(expect-near (log huge tiny) -1.0)
(expect-near (log 5e-324+5e-324i 1.7e308+1.7e308i) -1.047908157523+0.0022651507322743i)

;;; Infinities, as in Annex G of C99

(expect (list (tanh +inf.0+1.0i) (tanh -inf.0+inf.0i) (cosh +inf.0+0.0i) (exp -inf.0+inf.0i))
        (1.0+0.0i -1.0+0.0i +inf.0+0.0i 0.0+0.0i))
(expect (list (sqrt -inf.0-1.0i) (/ 1.0+2.0i +inf.0+inf.0i)) (0.0-inf.0i 0.0+0.0i))
(expect-near (acos -inf.0+inf.0i) 2.3561944901923-inf.0i)
(expect-near (asinh -inf.0+1.0i) -inf.0+0.0i)
(expect-near (acosh +inf.0-inf.0i) +inf.0-0.78539816339745i)
(expect-near (atanh +inf.0+1.0i) 0.0+1.5707963267949i)

;;; Exact results, and poles

(expect (= (expt -1.0+1.0i 2001) (expt -1+i 2001)) #t)
(expect (list (sinh 0) (cosh 0) (tanh 0) (asinh 0) (acosh 1) (atanh 0) (sqrt -5+12i))
        (0 1 0 0 0 0 2+3i))
(expect-error (atanh 1))
(expect-error (atanh -1))
(expect-error (sinh 'x))
(report)
